package org.dithergen.catalog.signal;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.contract.DrawGroups;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RoundingJob;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;
import org.dithergen.model.ShaperModel;
import org.dithergen.number.Flag;
import org.dithergen.random.Generator;
import org.dithergen.signal.Dither;
import org.dithergen.signal.Shaping;
import org.dithergen.spec.FixedFormat;

/** The shaper's. Only samples that cannot saturate count in its statistics. */
final class SoundCalculation extends SignalCalculation {
  /** The most samples of a channel in one stretch of the stimulus. */
  private static final int LONGEST_STRETCH = 2 * Shaping.SILENCE;

  private final Shaping shaping;

  /** The greatest size of a sample that never saturates; negative if there is none. */
  private final long safe;

  /** What a stretch of the stimulus holds. */
  private enum Stretch {
    NOISE,
    MORE_NOISE,
    AWKWARD,
    CONSTANT,
    /** Zeros, with a rare other sample. */
    SILENCE,
    /** The two ends of the range. */
    CLIPPING
  }

  SoundCalculation(Shaping shaping) {
    super(protocol(shaping));
    this.shaping = shaping;
    long largest = (1L << (shaping.bits() - 1)) - 1;
    safe =
        ((largest << shaping.workingBits()) - shaping.mostError())
            >> (shaping.workingBits() - shaping.fractionBits());
  }

  private static Protocol protocol(Shaping shaping) {
    List<Field> results =
        new ArrayList<>(
            List.of(
                Field.number("result", FixedPoint.of(FixedFormat.of(shaping.bits(), true, 0)))));
    if (shaping.flagged()) {
      results.add(Field.flag(Flag.SATURATED.port()));
    }
    return Protocol.answering(
        PortStream.handshake(
            "in",
            Field.number("x", FixedPoint.word(shaping.width(), true, shaping.fractionBits()))),
        PortStream.handshake("out", results));
  }

  @Override
  Function<Operation, long[]> model(RandomSupply supply) {
    ShaperModel model = new ShaperModel(shaping, supply);
    return operation -> {
      ShaperModel.Result result = model.round(operation.input(0)[0]);
      return shaping.flagged()
          ? new long[] {result.code(), result.saturated() ? 1 : 0}
          : new long[] {result.code()};
    };
  }

  @Override
  Optional<Moments> moments(double exact) {
    return Optional.of(new Moments(exact, OptionalDouble.of(shaping.taps().gain() / 4)))
        .filter(unused -> shaping.dither() == Dither.TPDF);
  }

  @Override
  public double[] exact(double[] operands) {
    return operands;
  }

  @Override
  public Operation typical(SplittableRandom random) {
    return operation(
        safe < 0 ? uniform(random) : new long[] {random.nextLong(-safe, safe + 1)},
        safe >= 0 && !(shaping.mutes() && safe < Shaping.SILENCE));
  }

  @Override
  public String describeTypical() {
    return safe < 0
        ? "uniform samples, any of which may saturate"
        : "uniform samples that cannot saturate";
  }

  @Override
  public List<Operation> example() {
    return spreadExample(4);
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    Stimulus plain = operandStimulus(random, count);
    long planned =
        space() <= count
            ? (long) space()
            : Math.min(count / 4, operands().get(0).format().corners().length);
    return Stimulus.inStretches(
        Stream.generate(() -> operation(plain.get().input(0), false)).limit(planned),
        () -> stretch(random));
  }

  private Stream<Operation> stretch(SplittableRandom random) {
    PortFormat format = operands().get(0).format();
    Stretch kind = Stretch.values()[random.nextInt(Stretch.values().length)];
    long constant = format.awkward(random);
    // Only silence takes long to show, and many channels would leave room for few stretches.
    long length =
        kind == Stretch.SILENCE && shaping.mutes()
            ? (long) LONGEST_STRETCH * shaping.channels()
            : 1 + random.nextInt(LONGEST_STRETCH);
    Supplier<Operation> next =
        switch (kind) {
          case NOISE, MORE_NOISE -> () -> typical(random);
          case AWKWARD -> () -> sample(format.awkward(random));
          case CONSTANT -> () -> sample(constant);
          case SILENCE -> () -> sample(random.nextInt(4 * LONGEST_STRETCH) == 0 ? -1 : 0);
          case CLIPPING ->
              () ->
                  sample(
                      random.nextInt(8) == 0 == constant < 0
                          ? format.smallestCode()
                          : format.largestCode());
        };
    return Stream.generate(next).limit(length);
  }

  private Operation sample(long code) {
    return operation(new long[] {code}, false);
  }

  @Override
  public Optional<RoundingJob> roundingJob() {
    return Optional.of(new RoundingJob.OfSound(shaping));
  }

  /** How many samples of a channel leave their mark on a later one. */
  private int memory() {
    return Math.max(
        shaping.mutes() ? Shaping.SILENCE : 0,
        shaping.taps().count() + (shaping.dither() == Dither.HIGHPASS ? 1 : 0));
  }

  @Override
  public DrawGroups drawGroups() {
    return memory() == 0 ? DrawGroups.NONE : new DrawGroups(memory(), shaping.channels(), true);
  }

  @Override
  public String describeKept() {
    return "all that a channel remembers";
  }

  /** Errors that are this far apart have little to do with each other. */
  @Override
  public boolean drawsAfresh(Operation operation, long index) {
    return index % ((1 + 8L * shaping.taps().count()) * shaping.channels()) == 0;
  }

  @Override
  public double draws(Generator.Rate rate, Blueprint timing) {
    return 1;
  }
}
