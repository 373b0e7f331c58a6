package org.dithergen.catalog.signal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RoundingJob;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.model.FrcModel;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;
import org.dithergen.random.Generator;
import org.dithergen.signal.FrameRate;

/** That of frame-rate control. */
final class PixelCalculation extends SignalCalculation {
  private static final int FIRST = 1;
  private static final int LAST = 2;

  /** Past the 16 lines and columns after which Bayer's matrix repeats. */
  private static final int LONGEST_SIDE = 20;

  private final FrameRate control;

  PixelCalculation(FrameRate control) {
    super(
        Protocol.answering(
            pixels(
                "in",
                "x",
                control,
                FixedPoint.word(control.width(), false, control.width() - control.bits())),
            pixels("out", "result", control, FixedPoint.range(0, (1L << control.bits()) - 1, 1))));
    this.control = control;
  }

  private static PortStream pixels(
      String stream, String port, FrameRate control, PortFormat format) {
    List<Field> fields = new ArrayList<>(Field.lanes(port, control.colours(), format));
    fields.addAll(List.of(Field.first(stream + "_first"), Field.last(stream + "_last")));
    return PortStream.handshake(stream, fields);
  }

  @Override
  Function<Operation, long[]> model(RandomSupply supply) {
    FrcModel model = new FrcModel(control, supply);
    return operation -> {
      long marks = marks(operation);
      long[] results = model.show(codes(operation), (marks & FIRST) != 0, (marks & LAST) != 0);
      return ArrayUtils.addAll(results, marks & FIRST, marks / LAST);
    };
  }

  @Override
  Optional<Moments> moments(double exact) {
    double fraction = exact - Math.floor(exact);
    return Optional.of(new Moments(exact, OptionalDouble.of(fraction * (1 - fraction))))
        .filter(unused -> !control.fullScale());
  }

  @Override
  public double[] exact(double[] operands) {
    double gain =
        control.fullScale() ? result().greatest() / operands().get(0).format().greatest() : 1;
    return Arrays.stream(operands).map(x -> x * gain).toArray();
  }

  /** Each is a frame of its own, so that the thresholds take turns. */
  @Override
  public Operation typical(SplittableRandom random) {
    return operation(uniform(random), FIRST | LAST, true);
  }

  @Override
  public String describeTypical() {
    return "uniform pixels";
  }

  /** A frame of two lines of two pixels. */
  @Override
  public List<Operation> example() {
    List<Operation> plain = spreadExample(4);
    return IntStream.range(0, plain.size())
        .mapToObj(
            pixel ->
                operation(
                    codes(plain.get(pixel)), (pixel == 0 ? FIRST : 0) | pixel % 2 * LAST, true))
        .toList();
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    Stimulus plain = operandStimulus(random, count);
    return Stimulus.inStretches(
        ragged(plain, random, LONGEST_SIDE),
        () ->
            random.nextInt(Math.max(2, 64 / control.period())) == 0
                ? ragged(plain, random, LONGEST_SIDE * LONGEST_SIDE)
                : frames(plain, random));
  }

  /** Lines and frames of any length, as where pixels are lost. Thresholds are not uniform there. */
  private Stream<Operation> ragged(Stimulus plain, SplittableRandom random, int pixels) {
    int columns = 1 + random.nextInt(LONGEST_SIDE);
    return Stream.generate(
            () ->
                operation(
                    codes(plain.get()),
                    (random.nextInt(LONGEST_SIDE * columns) == 0 ? FIRST : 0)
                        | (random.nextInt(columns) == 0 ? LAST : 0),
                    false))
        .limit(pixels);
  }

  /** A whole period of small frames of one size. */
  private Stream<Operation> frames(Stimulus plain, SplittableRandom random) {
    int columns = 1 + random.nextInt(4);
    int size = columns * (1 + random.nextInt(4));
    return IntStream.range(0, control.period() * size)
        .mapToObj(
            pixel -> {
              Operation next = plain.get();
              return operation(
                  codes(next),
                  (pixel % size == 0 ? FIRST : 0) | ((pixel + 1) % columns == 0 ? LAST : 0),
                  next.isTypical());
            });
  }

  @Override
  public Optional<RoundingJob> roundingJob() {
    return Optional.of(new RoundingJob.OfPixels(control));
  }

  @Override
  public double draws(Generator.Rate rate, Blueprint timing) {
    return 0;
  }
}
