package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.run.Engine;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.verify.Scoreboard;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Several slots a cycle, and a length for each operation, on the RTL of the multiplier and the
 * averager.
 */
class SlotsTest {
  private static final String BOTH =
      "{multiplier,averager} scheme={stochastic,deterministic,dither,systematic,sobol}";

  static Stream<String> cores() {
    return Designs.expand(BOTH);
  }

  /** Each result, and the cycles that it took. */
  private static List<long[]> timed(Design design, List<long[]> operands) {
    Calculation block = design.calculation("a test");
    List<long[]> results = new ArrayList<>();
    try (Scoreboard board = Scoreboard.open(design, Simulator.BUILTIN)) {
      board.playAll(
          operands.stream().map(codes -> block.operation(codes, true)).iterator(),
          checked ->
              results.add(new long[] {checked.outputs[0], checked.answered - checked.accepted}));
      board.finish();
    }
    return results;
  }

  @ParameterizedTest
  @MethodSource("cores")
  void morePulsesACycleGiveTheSameResultsSooner(String core) {
    SplittableRandom random = new SplittableRandom(1);
    List<long[]> operands =
        Stream.generate(() -> random.longs(2, 0, 512).toArray()).limit(12).toList();
    for (int length : new int[] {64, 96}) {
      String sizes = core + " width=9 length=" + length;
      List<long[]> plain = timed(Designs.of(sizes), operands);
      int frames = core.equals("multiplier scheme=dither") ? 2 : 1;
      for (int pulses : new int[] {2, 32}) {
        List<long[]> quick = timed(Designs.of(sizes + " pulses=" + pulses), operands);
        assertThat(quick)
            .map(result -> result[0])
            .isEqualTo(plain.stream().map(result -> result[0]).toList());
        assertThat(quick.get(0)[1])
            .isCloseTo(plain.get(0)[1] - frames * (length - length / pulses), within(3L));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cores")
  void aChosenLengthHasTheErrorsOfADesignThatIsBuiltForIt(String core) {
    int runs = 1200;
    Design chosen = Designs.of(core + " width=6 length=32 length-port=true");
    for (int log2 : new int[] {0, 3}) {
      double[] own = Designs.counts(chosen, Engine.BUILTIN, runs, 45, 23, log2);
      double[] built =
          Designs.counts(
              Designs.of(core + " width=6 length=" + (1 << log2)), Engine.BUILTIN, runs, 45, 23);
      for (int count = 0; count <= 1 << log2; count++) {
        double wanted = count;
        int gain = 32 >> log2;
        long seen = Arrays.stream(own).filter(result -> result == wanted * gain).count();
        long expected = Arrays.stream(built).filter(result -> result == wanted).count();
        assertThat((double) seen).isCloseTo(expected, within(4 * Math.sqrt(seen + expected + 1.0)));
      }
    }
  }

  @Test
  void aLengthOutsideTheRangeCountsAsTheNearerEnd() {
    Design design =
        Designs.of("multiplier scheme=deterministic width=6 length=16 pulses=4 length-port=true");
    List<long[]> results =
        timed(design, LongStream.range(0, 8).mapToObj(log2 -> new long[] {45, 23, log2}).toList());
    assertThat(results).map(result -> result[1]).containsExactly(4L, 4L, 4L, 5L, 7L, 7L, 7L, 7L);
  }

  @Test
  void whatHasNoMeaningIsRefused() {
    Run.dithergen("verify multiplier --length-port --entropy port").refused("no fixed cycles");
    Run.dithergen("prove multiplier --length-port --bias").refused("drop --length-port");
    Run.dithergen("characterize multiplier --length-port").refused("drop --length-port");
    Run.dithergen("characterize averager --pulses 2 --target-rmse 0.1").refused("drop --pulses");
  }
}
