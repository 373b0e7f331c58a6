package org.dithergen.catalog.filter;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.signal.Stencil;

/**
 * A filter's operations, in stretches that each have their own weights and their own kind of
 * signal.
 */
final class FilterStimulus implements Stimulus {
  /** The terms of a sum that may have a weight of any size, where the others are small. */
  private static final int LARGE_WEIGHTS = 2;

  private static final int LONGEST_STRETCH = 256;

  private enum Stretch {
    UNIFORM,
    /** Fills the window with -1, for the two that follow. */
    FILLING,
    LARGEST_SUM,
    LEAST_SUM,
    AWKWARD,
    /** The ends of the range in turn, on which the remainders cost most. */
    ALTERNATING,
    /** Samples that hardly move, whose errors have a tight bound. */
    SLOW
  }

  private final FilterSums block;
  private final Stencil stencil;
  private final SplittableRandom random;
  private final long count;
  private final FixedPoint sample;
  private final FixedPoint weight;

  /** The pixels that a window spans. */
  private final int span;

  private int stretches;
  private Stretch stretch = Stretch.UNIFORM;
  private long left;
  private long pixel;

  FilterStimulus(FilterSums block, SplittableRandom random, long count) {
    this.block = block;
    this.random = random;
    this.count = count;
    stencil = block.stencil();
    sample = block.sample();
    weight = block.weight();
    span = stencil.span() / stencil.inputs();
  }

  @Override
  public Operation get() {
    long[] weights = left == 0 ? begin() : new long[0];
    left--;
    pixel++;
    long[] samples =
        LongStream.generate(this::sample)
            .limit((long) stencil.inputs() * block.filter().lanes())
            .toArray();
    boolean last = endsPicture();
    pixel = last ? 0 : pixel;
    long length =
        block.summation().lengthPort().isEmpty() || isOfExtremes()
            ? block.longest()
            : random.nextLong(Long.highestOneBit(block.longest()) * 2);
    Operation operation =
        block.operation(
            weights,
            samples,
            new FilterSums.Marks(length, left == 0, last),
            stretch == Stretch.UNIFORM);
    // Only the marks of a pixel's last channel may count.
    long[] beats = operation.input(1);
    for (int end = block.beatSize(); end < beats.length; end += block.beatSize()) {
      beats[end - 1] = random.nextInt(2);
      beats[end - 2] = random.nextInt(2);
      if (!block.summation().lengthPort().isEmpty()) {
        beats[end - 3] = random.nextLong(block.longest() + 1);
      }
    }
    return operation;
  }

  private boolean isOfExtremes() {
    return stretch == Stretch.FILLING
        || stretch == Stretch.LARGEST_SUM
        || stretch == Stretch.LEAST_SUM;
  }

  /**
   * Starts the next stretch, and returns its weights. The slowest sums come once, in a long run.
   */
  private long[] begin() {
    boolean first = stretches < Stretch.values().length && count >= 2L * span;
    do {
      stretch = Stretch.values()[stretches++ % Stretch.values().length];
    } while (isOfExtremes() && !first);
    long usual = 1 + random.nextLong(Math.min(Math.max(LONGEST_STRETCH, 2L * span), 2 + count / 8));
    left =
        switch (stretch) {
          case FILLING -> span + stencil.size();
          case LARGEST_SUM, LEAST_SUM -> 1;
          case UNIFORM -> stretches == 1 ? usual : 3 * usual;
          case AWKWARD, ALTERNATING, SLOW -> usual;
        };
    boolean whole = stretch == Stretch.ALTERNATING && random.nextBoolean();
    return LongStream.generate(() -> weight(whole)).limit(stencil.weights()).toArray();
  }

  private long weight(boolean coarse) {
    double size = block.usualSize();
    return switch (stretch) {
      case LARGEST_SUM -> weight.smallestCode();
      case LEAST_SUM -> weight.largestCode();
      case AWKWARD ->
          random.nextInt(stencil.terms()) < LARGE_WEIGHTS
              ? weight.awkward(random)
              : random.nextInt(-1, 2);
      case UNIFORM, FILLING, ALTERNATING, SLOW -> {
        double value = random.nextDouble(-size, size);
        long pulses = block.summation().one();
        yield weight.encode(coarse ? Math.rint(value * (double) pulses) / (double) pulses : value);
      }
    };
  }

  private long sample() {
    return switch (stretch) {
      case UNIFORM -> sample.uniform(random);
      case FILLING, LARGEST_SUM, LEAST_SUM -> sample.smallestCode();
      case AWKWARD -> sample.awkward(random);
      case ALTERNATING -> pixel % 2 == 0 ? sample.smallestCode() : sample.largestCode();
      case SLOW -> sample.encode(0.3 * Math.sin(stretches + 0.1 * (double) left / span));
    };
  }

  /** Most pictures are whole lines, and some are cut short. */
  private boolean endsPicture() {
    if (!stencil.isOfPictures() || isOfExtremes()) {
      return false;
    }
    return pixel % stencil.line() == 0
        ? random.nextInt(2 * stencil.size()) == 0
        : random.nextLong(Math.min(16L * span, 8 * count)) == 0;
  }
}
