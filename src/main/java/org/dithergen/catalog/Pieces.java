package org.dithergen.catalog;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.dithergen.blocks.AndMultiplier;
import org.dithergen.blocks.Encoder;
import org.dithergen.blocks.IndexCounter;
import org.dithergen.blocks.MuxAverager;
import org.dithergen.blocks.PulseCounter;
import org.dithergen.blocks.RandomSource;
import org.dithergen.blocks.Recoder;
import org.dithergen.blocks.Spreader;
import org.dithergen.model.EncoderModel;
import org.dithergen.model.IndexCounterModel;
import org.dithergen.model.Moments;
import org.dithergen.model.MuxAveragerModel;
import org.dithergen.model.Pulses;
import org.dithergen.model.RandomSourceModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.model.RecoderModel;
import org.dithergen.model.SpreaderModel;
import org.dithergen.spec.Format;
import org.dithergen.spec.Permutation;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;
import org.dithergen.spec.Strides;

/** The entries of the blocks that cores are made of. */
final class Pieces {
  private Pieces() {}

  static Block.Parts encoder(Choices choices) {
    StreamSpec spec = choices.stream();
    Format format = choices.format();
    EncoderModel ideal = new EncoderModel(spec, format);
    Calculation behaviour =
        framing(
            Operand.of("x", spec, Polarity.UNIPOLAR),
            supply -> new EncoderModel(spec, format, supply)::encode,
            in -> ideal.theory(in[0]));
    Bounds bounds = Bounds.encoder(spec, format);
    return new Block.Parts(new Encoder(spec, format), behaviour, bounds)
        .claiming(Claim.encoder(spec, bounds))
        .showing(
            () -> {
              EncoderModel own = new EncoderModel(spec, format);
              EncoderModel other = new EncoderModel(spec.withSeed(spec.seed() + 1), format);
              return in -> {
                boolean[] frame = own.encode(in[0]);
                return new boolean[][] {frame, other.encode(in[0]), frame};
              };
            });
  }

  static Block.Parts spreader(Choices choices) {
    int length = choices.length();
    Calculation behaviour =
        framing(
            new Operand("count", 0, length, 1.0 / length, length, true),
            supply -> {
              SpreaderModel golden = new SpreaderModel(length, supply);
              return ones -> golden.spread((int) ones);
            },
            in -> new Moments((double) in[0], OptionalDouble.of(0)));
    return new Block.Parts(
            new Spreader(length, choices.seed(), choices.entropy(), choices.lfsrBits()), behaviour)
        .claiming(Claim.spreader());
  }

  private static Calculation framing(
      Operand operand,
      Function<RandomSupply, LongFunction<boolean[]>> model,
      Function<long[], Moments> theory) {
    return new Calculation(
        List.of(operand),
        Calculation.Scale.frames(operand.length()),
        model.andThen(golden -> in -> FrameWork.beats(golden.apply(in[0]))),
        double[]::clone,
        Optional.of(theory),
        1);
  }

  static Block.Parts andMultiplier(Choices choices) {
    int length = choices.length();
    Polarity polarity = choices.polarity();
    return new Block.Parts(
        new AndMultiplier(length, polarity),
        new FrameWork(
            length,
            2,
            length,
            supply -> in -> FrameWork.beats(Pulses.multiply(in[0], in[1], polarity))));
  }

  static Block.Parts muxAverager(Choices choices) {
    StreamSpec spec =
        new StreamSpec(
            choices.get(Parameters.SCHEME, Scheme.DITHER),
            1,
            choices.length(),
            choices.seed(),
            choices.entropy(),
            choices.lfsrBits());
    return new Block.Parts(
        new MuxAverager(spec),
        new FrameWork(
            spec.length(),
            2,
            spec.length(),
            supply -> {
              MuxAveragerModel golden = new MuxAveragerModel(spec, supply);
              return in -> FrameWork.beats(golden.average(in[0], in[1]));
            }));
  }

  static Block.Parts counter(Choices choices) {
    int length = choices.length();
    return new Block.Parts(
        new PulseCounter(length),
        new FrameWork(length, 1, 1, supply -> in -> new long[] {Pulses.count(in[0])}));
  }

  static Block.Parts recoder(Choices choices) {
    Format format = choices.format();
    int length = choices.length();
    return new Block.Parts(
        new Recoder(format, length, choices.seed(), choices.entropy(), choices.lfsrBits()),
        new FrameWork(
            length,
            1,
            length,
            supply -> {
              RecoderModel golden = new RecoderModel(format, length, supply);
              return in -> FrameWork.beats(golden.recode(in[0]));
            }));
  }

  static Block.Parts random(Choices choices) {
    int width = choices.width();
    long seed = choices.seed();
    int lfsrBits = choices.lfsrBits();
    Source behaviour =
        new Source(
            () -> {
              RandomSourceModel golden =
                  new RandomSourceModel(width, RandomSupply.seeded(seed, lfsrBits));
              return operation -> new long[] {golden.next()};
            });
    return new Block.Parts(new RandomSource(width, seed, lfsrBits), behaviour);
  }

  static Block.Parts permutation(Choices choices) {
    Parameters.Order order = choices.get(Parameters.ORDER, Parameters.Order.STRIDE);
    int length = choices.length();
    if (order != Parameters.Order.STRIDE && choices.given.get(Parameters.STRIDE).isPresent()) {
      throw new SpecException("--stride applies only to --order stride; drop one of them");
    }
    Permutation permutation =
        switch (order) {
          case IDENTITY -> Permutation.identity(length);
          case STRIDE ->
              Permutation.strided(
                  length, choices.get(Parameters.STRIDE, Strides.of(length).left()));
          case BIT_REVERSAL -> Permutation.bitReversal(length);
        };
    Source behaviour =
        new Source(
            () -> {
              IndexCounterModel golden = new IndexCounterModel(permutation);
              AtomicLong taken = new AtomicLong();
              return operation ->
                  new long[] {golden.next(), taken.incrementAndGet() % length == 0 ? 1 : 0};
            });
    return new Block.Parts(new IndexCounter(permutation), behaviour);
  }

  /** A block with no inputs, for which an operation is one beat out. */
  private record Source(Supplier<Behaviour.Reference> model) implements Behaviour {
    @Override
    public Supplier<Operation> stimulus(SplittableRandom random, long count) {
      return () -> new Operation(1, false);
    }

    @Override
    public Reference reference(RandomSupply supply) {
      return model.get();
    }
  }
}
