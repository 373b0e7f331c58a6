package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.correlation.PearsonsCorrelation;
import org.dithergen.model.RandomSupply;
import org.dithergen.random.Generator;
import org.dithergen.random.SeedHash;
import org.dithergen.spec.RowActivation;
import org.dithergen.testing.PortDriver;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a seed at run time promises, seen at the RTL's ports and across many seeds of the model. */
@Execution(ExecutionMode.CONCURRENT)
class ReseedTest {
  private static long[] job(PortDriver design, int operands, int count) {
    SplittableRandom random = new SplittableRandom(1);
    for (int beat = 0; beat < count; beat++) {
      design.send(random.longs(operands, 0, 100).toArray());
    }
    return design.drain(0);
  }

  @ParameterizedTest
  @CsvSource({
    "rounder width=8 bits=3 length=6, 1",
    "rounder width=8 bits=3 length=4 scheme=systematic order=shuffled channels=3, 1",
    "rounder width=8 bits=3 length=8 scheme=systematic order=nested, 1",
    "shaper width=8 bits=5 shaping=2 dither=highpass channels=5, 1",
    "shaper width=8 bits=5 shaping=hearing rate=48000 channels=2, 1",
    "rounder width=8 bits=3 length=5 scheme=feedback channels=2, 1",
    "mx from=e4m3 to=e2m1 length=128, 1",
    "multiplier width=7 length=5 scheme=stochastic, 2",
    "matvec width=7 length=5 weights=0.9 activation=tanh scheme=stochastic, 1"
  })
  void aJobDependsOnItsSeedAlone(String line, int operands) {
    try (PortDriver used = new PortDriver(line + " reseed=true seed=5");
        PortDriver fresh = new PortDriver(line + " reseed=true");
        PortDriver plain = new PortDriver(line + " seed=5")) {
      assertThat(job(used, operands, 32)).as("before any seed").isEqualTo(job(plain, operands, 32));
      for (long seed = 0; seed < 8; seed++) {
        assertThat(used.seed(seed)).isLessThanOrEqualTo(256);
        long[] results = job(used, operands, 64);
        fresh.seed(seed);
        assertThat(job(fresh, operands, 64)).hasSize(64).isEqualTo(results);
        assertThat(job(fresh, operands, 64)).isNotEqualTo(results);
      }
    }
  }

  /** With 10,000 errors, chance alone gives a correlation of about 0.01. */
  @ParameterizedTest
  @ValueSource(strings = {"stochastic", "systematic length=1", "dither length=3"})
  void smallSeedsGiveUnrelatedErrorsInTheRtl(String scheme) {
    double[][] errors = new double[4][];
    try (PortDriver rounder =
        new PortDriver("rounder width=9 bits=1 reseed=true scheme=" + scheme)) {
      for (int seed = 0; seed < errors.length; seed++) {
        rounder.seed(seed);
        IntStream.range(0, 10_000).forEach(unused -> rounder.send(128));
        errors[seed] =
            Arrays.stream(rounder.drain(0)).mapToDouble(result -> result - 0.5).toArray();
        assertThat(StatUtils.mean(errors[seed])).isCloseTo(0, within(0.02));
      }
    }
    for (int a = 0; a < errors.length; a++) {
      for (int b = 0; b < a; b++) {
        assertThat(new PearsonsCorrelation().correlation(errors[a], errors[b]))
            .isCloseTo(0, within(0.05));
      }
    }
  }

  private static long firstDraw(long seed, String stream, int bits, int lfsrBits) {
    return RandomSupply.loaded(seed, lfsrBits).open(stream, bits, Generator.Rate.FRAME).next(bits);
  }

  /** The longest generator keeps the earliest bits of the hash, which are the least mixed. */
  @ParameterizedTest
  @ValueSource(ints = {17, 127})
  void eachBitOfASeedFlipsEachBitOfTheFirstDrawHalfOfTheTime(int lfsrBits) {
    int seeds = 400;
    int bits = 8;
    for (int flipped = 0; flipped < Long.SIZE; flipped++) {
      int[] flips = new int[bits];
      for (long count = 0; count < seeds; count++) {
        long seed = Long.rotateLeft(count, flipped + 1);
        long differing =
            firstDraw(seed, "frame", bits, lfsrBits)
                ^ firstDraw(seed ^ (1L << flipped), "frame", bits, lfsrBits);
        Arrays.setAll(flips, bit -> flips[bit] + (int) (differing >> bit & 1));
      }
      // Five standard deviations.
      assertThat(Arrays.stream(flips).boxed()).allMatch(count -> Math.abs(count - seeds / 2) < 50);
    }
  }

  @Test
  void theFirstDrawsOfTwoGeneratorsAreUnrelatedAcrossSeeds() {
    long[][] counts = new long[4][4];
    for (long seed = 0; seed < 4000; seed++) {
      counts[(int) firstDraw(seed, "frame", 2, 17)][(int) firstDraw(seed, "frame1", 2, 17)]++;
    }
    assertThat(Arrays.stream(counts).flatMapToLong(Arrays::stream).boxed())
        .allMatch(count -> Math.abs(count - 250) < 70);
  }

  /** Two generators with the same taps would start alike. */
  @Test
  void noTwoGeneratorsOfADesignHaveTheSameTaps() {
    List<Long> taps = new ArrayList<>();
    for (Generator.Rate rate : Generator.Rate.values()) {
      for (int stage = 0; stage < 32; stage++) {
        int bits = (stage < 2 ? 300 : 10) * Generator.LANE_BITS;
        for (Generator generator :
            Generator.of(Generator.streamName(rate, stage), bits, rate, 17)) {
          taps.add(SeedHash.taps(generator, 0));
          taps.add(SeedHash.taps(generator, RowActivation.SEED_STEP));
        }
      }
    }
    assertThat(taps).doesNotHaveDuplicates();
  }

  @Test
  void whatCannotWorkIsRefused() {
    Run.dithergen("generate rounder --reseed --entropy port").refused("drop one of them");
    Run.dithergen("generate circuit --reseed --expr seed*b").refused("rename the variable");
    Run.dithergen("generate counter --reseed").refused("does not apply to counter");
  }
}
