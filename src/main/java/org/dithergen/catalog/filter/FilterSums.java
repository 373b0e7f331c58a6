package org.dithergen.catalog.filter;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.model.RandomSupply;
import org.dithergen.model.WindowModel;
import org.dithergen.random.Generator;
import org.dithergen.signal.Filter;
import org.dithergen.signal.Stencil;
import org.dithergen.spec.Groups;
import org.dithergen.text.Spelling;

/**
 * The behaviour of a filter or a convolution. An operation is a sample or a pixel of each lane,
 * after new weights if they are due.
 */
public record FilterSums(Filter filter, Summation summation) implements Behaviour {
  /** What the sizes of a sum's weights usually add up to. */
  private static final double USUAL_GAIN = 2;

  /** The cycles that a parallel engine takes to finish with its weights. */
  private static final int DRAIN = 3;

  /**
   * What goes with the samples of an operation.
   *
   * @param log2Length counts only where there is a port for it
   * @param reload whether new weights come next
   * @param last whether a picture ends
   */
  public record Marks(long log2Length, boolean reload, boolean last) {}

  public Stencil stencil() {
    return filter.stencil();
  }

  public FixedPoint weight() {
    return FixedPoint.word(filter.weightBits(), true, filter.weightBits() - 1);
  }

  public FixedPoint sample() {
    return FixedPoint.word(filter.width(), true, filter.width() - 1);
  }

  public FixedPoint result() {
    long largest = stencil().terms() * summation.one();
    return FixedPoint.range(-largest, largest, (double) summation.one());
  }

  /** The value of the port that chooses the longest N, or 0 if there is none. */
  public long longest() {
    return summation.lengthPort().stream().mapToLong(port -> port.format().largestCode()).sum();
  }

  public Protocol protocol() {
    Stencil stencil = stencil();
    List<Field> in = new ArrayList<>(Field.lanes("x", filter.lanes(), sample()));
    in.addAll(summation.lengthPort());
    in.add(Field.flag(Filter.RELOAD));
    List<Field> out = new ArrayList<>(Field.lanes("result", filter.lanes(), result()));
    Optional<Groups> pixels = Optional.empty();
    if (stencil.isOfPictures()) {
      in.add(Field.last("in_last"));
      out.add(Field.last("out_last"));
      pixels =
          Optional.of(
              new Groups(stencil.inputs(), false, false, OptionalInt.of(stencil.outputs())));
    }
    return new Protocol(
        List.of(
            PortStream.handshake(Filter.WEIGHT, Field.number(Filter.WEIGHT, weight())),
            PortStream.handshake("in", in)),
        PortStream.handshake("out", out),
        pixels.isEmpty(),
        Optional.of(new Protocol.Turns(stencil.weights(), stencil.inputs(), Filter.RELOAD)),
        pixels);
  }

  /** For the datasheet. */
  public String notes() {
    boolean pictures = stencil().isOfPictures();
    return "An operation is one %s. Send the %s first; `reload` asks for new ones after its %1$s, and keeps the samples. %s\n"
        .formatted(
            pictures ? "pixel" : "sample",
            Wording.count(stencil().weights(), "weight"),
            pictures
                ? "Pixels above or left of the picture count as 0."
                : "Samples from before the reset count as 0.");
  }

  /** The values of a beat on the stream of samples. */
  int beatSize() {
    return filter.lanes() + summation.lengthPort().size() + (stencil().isOfPictures() ? 2 : 1);
  }

  /**
   * Makes an operation.
   *
   * @param weights empty if none are due
   * @param samples channel by channel, each with all lanes
   */
  public Operation operation(long[] weights, long[] samples, Marks marks, boolean typical) {
    int lanes = filter.lanes();
    int size = beatSize();
    long[] beats = new long[stencil().inputs() * size];
    for (int channel = 0; channel < stencil().inputs(); channel++) {
      System.arraycopy(samples, channel * lanes, beats, channel * size, lanes);
      if (!summation.lengthPort().isEmpty()) {
        beats[channel * size + lanes] = marks.log2Length;
      }
    }
    int place = beats.length - size + lanes + summation.lengthPort().size();
    beats[place] = marks.reload ? 1 : 0;
    if (stencil().isOfPictures()) {
      beats[place + 1] = marks.last ? 1 : 0;
    }
    return new Operation(stencil().outputs(), typical, weights, beats);
  }

  /** Where a lane's result for an output channel lies among an operation's outputs. */
  public int place(int output, int lane) {
    return output * resultSize() + lane;
  }

  private int resultSize() {
    return filter.lanes() + (stencil().isOfPictures() ? 1 : 0);
  }

  static long dot(long[] weights, long[] samples) {
    long sum = 0;
    for (int term = 0; term < weights.length; term++) {
      sum += weights[term] * samples[term];
    }
    return sum;
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    return new FilterStimulus(this, random, count);
  }

  @Override
  public Stimulus typicalRun(SplittableRandom random, long count) {
    double size = usualSize();
    long[] weights =
        random.doubles(stencil().weights(), -size, size).mapToLong(weight()::encode).toArray();
    Iterator<long[]> due =
        Stream.concat(Stream.of(weights), Stream.generate(() -> new long[0])).iterator();
    return () ->
        operation(
            due.next(),
            LongStream.generate(() -> sample().uniform(random))
                .limit((long) filter.lanes() * stencil().inputs())
                .toArray(),
            new Marks(longest(), false, false),
            true);
  }

  @Override
  public String describeTypical() {
    return "uniform samples, with uniform weights of up to " + Spelling.number(usualSize(), 3);
  }

  /** What the size of a usual weight lies within. */
  double usualSize() {
    return Math.min(1, 2 * USUAL_GAIN / stencil().terms());
  }

  @Override
  public List<Operation> example() {
    long[] weights = new long[stencil().weights()];
    double size = usualSize();
    Arrays.setAll(
        weights,
        n ->
            weight()
                .encode(
                    (n % 3 == 2 ? -size : size) * Behaviour.plainShare(n + n / stencil().terms())));
    return IntStream.range(0, 2)
        .mapToObj(
            number ->
                operation(
                    number == 0 ? weights : new long[0],
                    IntStream.range(0, filter.lanes() * stencil().inputs())
                        .mapToLong(
                            n ->
                                sample()
                                    .encode((1 - 2 * number) * Behaviour.plainShare(n + number)))
                        .toArray(),
                    new Marks(longest(), false, false),
                    true))
        .toList();
  }

  @Override
  public Spared usuallySpared() {
    int ofSum = summation.spared(USUAL_GAIN);
    return new Spared(ofSum, ofSum * stencil().outputs());
  }

  @Override
  public long pause(Operation operation, Blueprint timing) {
    return operation.input(0).length == 0 ? 0 : stencil().weights() + DRAIN;
  }

  @Override
  public double draws(Generator.Rate rate, Blueprint timing) {
    return rate == Generator.Rate.PULSE
        ? timing.interval() - usuallySpared().interval()
        : stencil().outputs();
  }

  @Override
  public Reference reference(RandomSupply supply) {
    return new Golden(supply);
  }

  private final class Golden implements Reference {
    private final List<WindowModel> lanes =
        Stream.generate(() -> new WindowModel(stencil())).limit(filter.lanes()).toList();

    private final long[][] weights = new long[stencil().outputs()][];
    private final long[][] samples = new long[filter.lanes()][];
    private Summation.Model model;
    private long log2Length;
    private Spared spared = Spared.NONE;

    Golden(RandomSupply supply) {
      model = summation.model(supply);
    }

    @Override
    public boolean goesOnWith(RandomSupply other) {
      model = summation.model(other);
      return true;
    }

    @Override
    public long[] answer(Operation operation) {
      int terms = stencil().terms();
      long[] loaded = operation.input(0);
      if (loaded.length > 0) {
        Arrays.setAll(weights, sum -> Arrays.copyOfRange(loaded, sum * terms, (sum + 1) * terms));
      }
      long[] beats = operation.input(1);
      int size = beatSize();
      boolean last = stencil().isOfPictures() && beats[beats.length - 1] != 0;
      log2Length = beats[beats.length - size + lanes.size()];
      long[] pixel = new long[stencil().inputs()];
      for (int lane = 0; lane < samples.length; lane++) {
        for (int channel = 0; channel < pixel.length; channel++) {
          pixel[channel] = beats[channel * size + lane];
        }
        samples[lane] = lanes.get(lane).next(pixel, last);
      }
      long[] outputs = new long[weights.length * resultSize()];
      for (int sum = 0; sum < weights.length; sum++) {
        System.arraycopy(
            model.sum(weights[sum], samples, log2Length),
            0,
            outputs,
            place(sum, 0),
            samples.length);
        spared =
            sum == 0
                ? new Spared(model.spared(), model.spared())
                : new Spared(spared.latency(), spared.interval() + model.spared());
      }
      if (last) {
        outputs[outputs.length - 1] = 1;
      }
      return outputs;
    }

    @Override
    public Spared spared() {
      return spared;
    }

    @Override
    public void compare(Operation operation, long[] outputs, Results results) {
      double step = Math.scalb((double) summation.one(), 2 - filter.width() - filter.weightBits());
      for (int sum = 0; sum < weights.length; sum++) {
        for (int lane = 0; lane < samples.length; lane++) {
          int place = place(sum, lane);
          results.add(
              place, (double) outputs[place], step * (double) dot(weights[sum], samples[lane]));
        }
      }
    }

    @Override
    public double boundAt(Operation operation, int place) {
      return summation.bound(
          weights[place / resultSize()], samples[place % resultSize()], log2Length);
    }
  }
}
