package org.dithergen.run;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.model.WindowModel;
import org.dithergen.signal.Stencil;
import org.dithergen.support.MappedIterator;

/**
 * Plays real numbers through a filter or a convolution, and sets its results beside the exact sums.
 */
public final class FilterFeed {
  public final FilterSums block;

  /** Of every result so far, from the numbers that were given. */
  public final ErrorTally errors = new ErrorTally();

  private final Design design;
  private final double[] weights;
  private final List<WindowModel> windows;
  private final Deque<Pixel> waiting = new ArrayDeque<>();
  private boolean loaded;
  private long operations;
  private long cycles;

  /**
   * What one operation takes.
   *
   * @param samples channel by channel, each with all lanes
   * @param last whether it ends a picture
   */
  // It is passed on, and never compared.
  @SuppressWarnings("ArrayRecordComponent")
  public record Pixel(double[] samples, OptionalLong log2Length, boolean last) {
    /** One at the longest N. */
    public static Pixel of(boolean last, double... samples) {
      return new Pixel(samples, OptionalLong.empty(), last);
    }
  }

  /** One result: its code, what that stands for, and the exact sum. */
  public record Sum(long count, double estimate, double exact) {}

  /** Prepares one run. */
  public FilterFeed(Design design, FilterWeights given) {
    this.design = design;
    block = (FilterSums) design.behaviour();
    weights = given.valuesFor(block.stencil());
    windows =
        Stream.generate(() -> new WindowModel(block.stencil()))
            .limit(block.filter().lanes())
            .toList();
  }

  /** What a user should know of the codes that the weights get. */
  Optional<String> remark() {
    return Arrays.stream(weights)
        .mapToObj(block.weight()::remark)
        .flatMap(Optional::stream)
        .findFirst();
  }

  /**
   * Hands over each pixel's sums, output channel by output channel and each with all lanes. Returns
   * what computed them.
   */
  public String play(Runner runner, Iterator<Pixel> pixels, BiConsumer<Pixel, List<Sum>> sink) {
    int interval = design.blueprint().interval();
    return runner.play(
        design,
        MappedIterator.of(pixels, this::operation),
        (operation, outputs, model) -> {
          operations++;
          cycles += interval - model.spared().interval();
          Pixel pixel = waiting.remove();
          sink.accept(pixel, sums(pixel, outputs));
        });
  }

  /** Of an operation so far, at full rate. */
  public double meanCycles() {
    return (double) cycles / (double) operations;
  }

  /** The next one, after the weights if it is the first. */
  private Operation operation(Pixel pixel) {
    waiting.add(pixel);
    long[] codes =
        loaded ? new long[0] : Arrays.stream(weights).mapToLong(block.weight()::encode).toArray();
    loaded = true;
    return block.operation(
        codes,
        Arrays.stream(pixel.samples).mapToLong(block.sample()::encode).toArray(),
        new FilterSums.Marks(pixel.log2Length.orElse(block.longest()), false, pixel.last),
        true);
  }

  private List<Sum> sums(Pixel pixel, long[] outputs) {
    Stencil stencil = block.stencil();
    FixedPoint result = block.result();
    int lanes = windows.size();
    Sum[] sums = new Sum[stencil.outputs() * lanes];
    for (int lane = 0; lane < lanes; lane++) {
      // A window only moves words about, and fills up with the word 0, which is the double 0.
      long[] words = new long[stencil.inputs()];
      for (int channel = 0; channel < words.length; channel++) {
        words[channel] = Double.doubleToLongBits(pixel.samples[channel * lanes + lane]);
      }
      long[] window = windows.get(lane).next(words, pixel.last);
      for (int output = 0; output < stencil.outputs(); output++) {
        double exact = 0;
        for (int term = 0; term < window.length; term++) {
          exact += weights[output * window.length + term] * Double.longBitsToDouble(window[term]);
        }
        long count = outputs[block.place(output, lane)];
        sums[output * lanes + lane] = new Sum(count, result.decode(count), exact);
        errors.add(result.decode(count) - exact);
      }
    }
    return List.of(sums);
  }
}
