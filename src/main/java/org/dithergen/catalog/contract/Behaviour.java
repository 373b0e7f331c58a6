package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;
import org.dithergen.random.Generator;

/** What a block should be given, and what it should answer. Nothing here looks at its netlist. */
public interface Behaviour {
  /** The golden model from a reset on. */
  interface Reference {
    /** The values of the output ports, beat after beat. */
    long[] answer(Operation operation);

    /**
     * Takes an operation's beats on the streams before the last, for when a seed comes between
     * those and the rest.
     */
    default void prepare(Operation operation) {}

    /**
     * Goes on with other random bits, if the model keeps anything that a new seed leaves alone.
     * Otherwise it returns false, and a fresh model takes its place.
     */
    default boolean goesOnWith(RandomSupply supply) {
      return false;
    }

    /** Sets outputs beside exact arithmetic. It follows the same operation's {@link #answer}. */
    default void compare(Operation operation, long[] outputs, Results results) {}

    /**
     * The bound on the error at this place that the operands give, counted as {@link #compare}
     * counts. It is infinite where only the {@link Bounds} hold.
     */
    default double boundAt(Operation operation, int place) {
      return Double.POSITIVE_INFINITY;
    }

    /** What the operation that it has just answered takes less than the stated timing. */
    default Spared spared() {
      return Spared.NONE;
    }

    /** What theory expects of the result at this place, counted as {@link #compare} counts. */
    default Optional<Moments> theory(Operation operation, int place) {
      return Optional.empty();
    }

    /** As {@link #compare}, and with what theory expects where that is known. */
    default void measure(Operation operation, long[] outputs, ErrorTally errors) {
      compare(
          operation,
          outputs,
          (place, result, exact) -> errors.add(result, exact, theory(operation, place)));
    }
  }

  /** The cycles by which an operation is quicker than the slowest. */
  record Spared(int latency, int interval) {
    public static final Spared NONE = new Spared(0, 0);
  }

  /** Takes each number that an operation gave, beside what exact arithmetic gives. */
  interface Results {
    /**
     * Both are in result steps, from a whole number of them that may lie close by, so that a double
     * holds the difference at any width. The place is the result's among the outputs.
     */
    void add(int place, double result, double exact);
  }

  /** Operations from a reset on, chosen for a run of this many: corners first, then random ones. */
  Stimulus stimulus(SplittableRandom random, long count);

  /** The same with no corners, as far as the block knows of typical operations. */
  default Stimulus typicalRun(SplittableRandom random, long count) {
    return stimulus(random, count);
  }

  /** What those are, in a few words. */
  default String describeTypical() {
    return "operations of the block's stimulus";
  }

  Reference reference(RandomSupply supply);

  /** A model with the same results, for long studies. It may be quicker. */
  default Reference quickModel(RandomSupply supply) {
    return reference(supply);
  }

  /** A few operations from a reset on, with plain numbers, for a datasheet. */
  List<Operation> example();

  /** The n-th of some numbers in (0, 1) that are round in decimal and not in binary. */
  static double plainShare(int n) {
    return (1 + (6 + 5L * n) % 9) / 10.0;
  }

  /** Nothing for a block that does not round. */
  default Optional<RoundingJob> roundingJob() {
    return Optional.empty();
  }

  default DrawGroups drawGroups() {
    return DrawGroups.NONE;
  }

  /** What a run must be as long as {@link DrawGroups#toSeeOneEnd} to try, in a few words. */
  default String describeKept() {
    return "the step from one draw group to the next";
  }

  /** How many different operations there are. */
  default double space() {
    return Double.POSITIVE_INFINITY;
  }

  /** Roughly, of most operations of the stimulus. It only decides how long runs are. */
  default Spared usuallySpared() {
    return Spared.NONE;
  }

  /** The most cycles that the operation may add to the interval. */
  default long pause(Operation operation, Blueprint timing) {
    return 0;
  }

  /** The most cycles that an offered beat waits, or a source rests, while no result is held up. */
  default int longestWait(int latency, int interval) {
    return latency + interval;
  }

  /**
   * Whether operations may wait inside the block, so that only the first has the stated latency.
   */
  default boolean queues() {
    return false;
  }

  /** Whether this operation, counted from a reset, shares no random draw with those before it. */
  default boolean drawsAfresh(Operation operation, long index) {
    return true;
  }

  /** The most draws from a stream that an operation takes, on average. */
  default double draws(Generator.Rate rate, Blueprint timing) {
    return rate == Generator.Rate.PULSE ? timing.interval() : 1;
  }
}
