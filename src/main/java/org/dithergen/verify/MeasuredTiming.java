package org.dithergen.verify;

import java.util.Arrays;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.sim.driver.Outcome;

/**
 * How fast a module went in one episode.
 *
 * @param latency from the first beat in, or else from the start, to the first beat out; empty if
 *     none came
 * @param longestWait the most cycles from one beat in to the next, or from any beat to the next
 * @param cycles from the start to the last beat
 */
public record MeasuredTiming(OptionalLong latency, long longestWait, long cycles) {
  /** Given the number of the cycle before the episode. */
  public static MeasuredTiming of(Outcome outcome, long start) {
    long[] taken = cycles(outcome.accepted().stream());
    long[] given = cycles(outcome.outputs().stream());
    long[] all = LongStream.concat(Arrays.stream(taken), Arrays.stream(given)).sorted().toArray();
    long from = taken.length > 0 && given.length > 0 && taken[0] <= given[0] ? taken[0] : start + 1;
    return new MeasuredTiming(
        given.length == 0 ? OptionalLong.empty() : OptionalLong.of(given[0] - from),
        Math.max(longestGap(start, taken), longestGap(start, all)),
        all.length == 0 ? 0 : all[all.length - 1] - start);
  }

  private static long[] cycles(Stream<Outcome.Log> logs) {
    return logs.flatMapToLong(log -> IntStream.range(0, log.count()).mapToLong(log::cycle))
        .sorted()
        .toArray();
  }

  private static long longestGap(long start, long[] cycles) {
    return IntStream.range(0, cycles.length)
        .mapToLong(i -> cycles[i] - (i == 0 ? start : cycles[i - 1]))
        .max()
        .orElse(0);
  }
}
