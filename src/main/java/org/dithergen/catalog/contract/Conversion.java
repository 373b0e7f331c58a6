package org.dithergen.catalog.contract;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.model.ConverterModel;
import org.dithergen.model.FloatRounding;
import org.dithergen.model.MxModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Generator;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.RoundingPlan;
import org.dithergen.spec.ScaleRule;

/**
 * The behaviour of a block that rounds floating-point samples, each to a result of its own. An
 * operation is one beat, or in MX one block of 32 samples with its scale.
 *
 * @param mx present if the results come in MX blocks
 */
public record Conversion(
    ConverterSpec spec,
    RoundingPlan plan,
    Optional<MxSpec> mx,
    Function<RandomSupply, UnaryOperator<long[]>> model)
    implements Behaviour {
  /** In MX, each beat's results are followed by the scale and the last flag. */
  private static final int MX_MARKS = 2;

  public static Conversion of(ConverterSpec spec) {
    return new Conversion(
        spec,
        spec.plan(),
        Optional.empty(),
        supply -> new ConverterModel(spec, supply)::convertBeat);
  }

  public static Conversion of(MxSpec spec) {
    RoundingPlan plan = spec.plan();
    return new Conversion(
        spec.elements(),
        plan,
        Optional.of(spec),
        supply -> {
          MxModel golden = new MxModel(spec, supply);
          return samples -> beats(golden.convert(samples), plan.lanes());
        });
  }

  private static long[] beats(MxModel.Block block, int lanes) {
    long[] values = new long[MxSpec.BLOCK / lanes * (lanes + MX_MARKS)];
    for (int i = 0; i < MxSpec.BLOCK; i++) {
      int beat = i / lanes * (lanes + MX_MARKS);
      values[beat + i % lanes] = block.elements().get(i);
      values[beat + lanes] = block.scale();
    }
    values[values.length - 1] = 1;
    return values;
  }

  /** The same model from a reset on, with the design's own generators, for many samples at once. */
  public FloatRounding onArrays() {
    RandomSupply supply = RandomSupply.seeded(plan.seed(), plan.lfsrBits());
    return mx.map(blocks -> FloatRounding.of(blocks, supply))
        .orElseGet(() -> FloatRounding.of(spec, supply));
  }

  public FloatingPoint samples() {
    return new FloatingPoint(spec.from(), spec.to());
  }

  public FloatingPoint results() {
    return new FloatingPoint(spec.to(), spec.to());
  }

  public Protocol protocol() {
    PortStream in = PortStream.handshake("in", Field.lanes("x", plan.lanes(), samples()));
    List<Field> fields = new ArrayList<>(Field.lanes("result", plan.lanes(), results()));
    if (mx.isEmpty()) {
      return Protocol.answering(in, PortStream.handshake("out", fields));
    }
    fields.addAll(List.of(Field.number("scale", new PowersOfTwo()), Field.last("out_last")));
    return Protocol.inBlocks(in, beats(), PortStream.handshake("out", fields));
  }

  /** The samples of an operation. */
  public int size() {
    return mx.isPresent() ? MxSpec.BLOCK : plan.lanes();
  }

  private int beats() {
    return size() / plan.lanes();
  }

  public Operation operation(long[] codes, boolean typical) {
    return new Operation(beats(), typical, codes);
  }

  /** An operation on the codes nearest to these numbers. */
  public Operation operation(IntToDoubleFunction sample) {
    long[] codes = new long[size()];
    Arrays.setAll(codes, i -> spec.from().encode(sample.applyAsDouble(i)));
    return operation(codes, true);
  }

  /** What one of an operation's samples stands for. */
  public double sample(Operation operation, int index) {
    return spec.from().decode(operation.input(0)[index]);
  }

  /** The code of one sample's result. */
  public long code(long[] outputs, int index) {
    return outputs[mx.isPresent() ? index + index / plan.lanes() * MX_MARKS : index];
  }

  /** The code of the scale; outside MX, that of 1. */
  public int scaleCode(long[] outputs) {
    return mx.isPresent() ? (int) outputs[plan.lanes()] : MxSpec.SCALE_BIAS;
  }

  /** What one sample's result stands for, with its scale. */
  public double value(long[] outputs, int index) {
    return spec.to().decode(code(outputs, index)) * MxSpec.scale(scaleCode(outputs));
  }

  @Override
  public Optional<Conversion> asConversion() {
    return Optional.of(this);
  }

  @Override
  public Reference reference(RandomSupply supply) {
    UnaryOperator<long[]> golden = model.apply(supply);
    return new Reference() {
      @Override
      public long[] answer(Operation operation) {
        return golden.apply(operation.input(0));
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        Conversion.this.compare(operation, outputs, results);
      }
    };
  }

  /**
   * Magnitudes are compared, in the steps that the results have at each sample. Samples that may
   * overflow or be clipped have no bound, and are left out.
   */
  private void compare(Operation operation, long[] outputs, Results results) {
    double greatest =
        IntStream.range(0, mx.isPresent() ? size() : 0)
            .mapToDouble(i -> Math.abs(sample(operation, i)))
            .max()
            .orElse(0);
    int scaleCode = mx.map(block -> scaleCode(block.rule(), greatest)).orElse(MxSpec.SCALE_BIAS);
    double scale = MxSpec.scale(scaleCode);
    if (mx.isPresent()
        && !IntStream.range(0, beats())
            .allMatch(
                beat -> outputs[(beat + 1) * (plan.lanes() + MX_MARKS) - MX_MARKS] == scaleCode)) {
      // No error is small enough to excuse another scale.
      results.add(Double.NaN, scale);
      return;
    }
    if (!Double.isFinite(greatest)) {
      return;
    }
    // Of the two rules, only ocp clips, and only within the top binade.
    boolean mayClip = mx.map(block -> block.rule() == ScaleRule.OCP).orElse(false);
    double excused =
        mx.isEmpty()
            ? Double.POSITIVE_INFINITY
            : mayClip ? Math.scalb(2.0, spec.to().greatestExponent()) : 0;
    for (int i = 0; i < size(); i++) {
      double sample = sample(operation, i);
      double size = Math.abs(sample) / scale;
      if (Double.isFinite(sample) && !(size > spec.to().largest() && size < excused)) {
        double step = spec.to().step(size);
        results.add(
            spec.to().decode(code(outputs, i)) * Math.copySign(1, sample) / step, size / step);
      }
    }
  }

  /**
   * The least scale at which a block's greatest size is as small as its rule asks, found by trying
   * each.
   */
  private int scaleCode(ScaleRule rule, double greatest) {
    double nextBinade = Math.scalb(2.0, spec.to().greatestExponent());
    double most = rule == ScaleRule.OCP ? Math.nextDown(nextBinade) : spec.to().largest();
    int code = 0;
    for (double size = greatest / MxSpec.scale(0);
        code < MxSpec.SCALE_NAN && !(size <= most);
        size /= 2) {
      code++;
    }
    return code;
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    return mx.isPresent() ? new MxStimulus(this, random) : beatStimulus(random, count);
  }

  private Stimulus beatStimulus(SplittableRandom random, long count) {
    FloatingPoint format = samples();
    boolean every = space() <= count;
    long[] corners = every || count < 2 ? new long[0] : format.corners();
    long planned = every ? (long) space() : Math.min(count / 2, corners.length);
    AtomicLong issued = new AtomicLong();
    return () -> {
      long index = issued.getAndIncrement();
      boolean typical = index >= planned && random.nextBoolean();
      long[] codes = new long[size()];
      Arrays.setAll(
          codes,
          lane -> {
            if (index >= planned) {
              return typical ? format.typical(random) : format.awkward(random);
            }
            return every
                ? (index >> (lane * spec.from().bits())) & format.largestCode()
                : corners[
                    (int) ((index + lane * planned) % corners.length + lane) % corners.length];
          });
      return operation(codes, typical || (every && index < planned));
    };
  }

  /** An operation of the kind that error figures are taken from. */
  public Operation typical(SplittableRandom random) {
    return mx.isPresent()
        ? new MxStimulus(this, random).gaussian()
        : operation(
            LongStream.generate(() -> samples().typical(random)).limit(size()).toArray(), true);
  }

  @Override
  public List<Operation> example() {
    return IntStream.range(0, mx.isPresent() ? 1 : 4)
        .mapToObj(
            index ->
                operation(
                    i -> {
                      int n = index * size() + i;
                      return Behaviour.plainShare(n) * (n % 2 == 0 ? 3 : -1);
                    }))
        .toList();
  }

  @Override
  public double space() {
    return Math.scalb(1.0, spec.from().bits() * size());
  }

  @Override
  public DrawGroups drawGroups() {
    return plan.decision().position() == Decision.Position.NONE
        ? DrawGroups.NONE
        : new DrawGroups((plan.decision().length() + beats() - 1) / beats(), plan.channels(), true);
  }

  /**
   * The size, before any scale, from which no fraction is longer than the random bits; nothing if a
   * normal number's is.
   */
  public OptionalDouble leastUncut() {
    int spare =
        plan.decision().randomBits() - (spec.from().mantissaBits() - spec.to().mantissaBits());
    return spare < 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(FloatFormat.powerOfTwo(spec.to().leastExponent() - spare));
  }

  /** The beats after which every signal's block has ended. */
  public long period() {
    return plan.decision().position() == Decision.Position.NONE
        ? 1
        : (long) plan.decision().length() * plan.channels();
  }

  @Override
  public boolean drawsAfresh(Operation operation, long index) {
    return index * beats() % period() == 0;
  }

  @Override
  public double draws(Generator.Rate rate, Blueprint timing) {
    return (double) beats() / (rate == Generator.Rate.PULSE ? 1 : period());
  }
}
