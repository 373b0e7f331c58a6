package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.testing.Designs;
import org.dithergen.testing.PortDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The RTL of rescale against integer arithmetic. */
class RescaleTest {
  private static List<long[]> aimed(Design design, int count) {
    return Stream.generate(design.behaviour().stimulus(new SplittableRandom(1), count))
        .limit(count)
        .map(operation -> operation.input(0))
        .toList();
  }

  /**
   * Its kernels add half of 2^(31 - shift) to the 64-bit product, shift right, add the zero point
   * and clamp.
   */
  @Test
  void nearestIsTensorFlowLitesSingleRounding() {
    Design design = Designs.of("rescale scheme=nearest");
    LongStream.Builder expected = LongStream.builder();
    try (PortDriver rtl = new PortDriver(design)) {
      for (long[] codes : aimed(design, 8000)) {
        long places = Math.max(1, Math.min(62, codes[2]));
        rtl.send(codes[0], codes[1], places, codes[3]);
        long whole = (codes[0] * codes[1] + (1L << (places - 1))) >> places;
        expected.add(Math.max(-128, Math.min(127, whole + codes[3])));
      }
      long[] due = expected.build().toArray();
      assertThat(rtl.drain(0)).isEqualTo(due);
      assertThat(Arrays.stream(due).distinct().count()).isEqualTo(256);
    }
  }

  /** Halves go to even, and fractions toward zero, before the zero point moves them. */
  @ParameterizedTest
  @CsvSource({
    "from=int32 to=int8 scheme=nearest-even, HALF_EVEN",
    "from=int32 to=uint8 scheme=toward-zero, DOWN",
    "from=int48 to=int16 scheme=nearest-even, HALF_EVEN",
    "from=uint20 multiplier-bits=7 to=int4 scheme=nearest-even, HALF_EVEN",
    "from=int3 multiplier-bits=2 to=int32 scheme=toward-zero, DOWN",
    "from=int63 to=uint1 scheme=nearest-even, HALF_EVEN"
  })
  void theZeroPointIsAddedAfterTheRounding(String options, RoundingMode mode) {
    Design design = Designs.of("rescale flags=true " + options);
    PortFormat range = design.calculation("a test").result();
    List<long[]> expected = new ArrayList<>();
    try (PortDriver rtl = new PortDriver(design)) {
      for (long[] codes : aimed(design, 3000)) {
        rtl.send(codes);
        BigDecimal whole =
            BigDecimal.valueOf(codes[0])
                .multiply(BigDecimal.valueOf(codes[1]))
                .divide(BigDecimal.valueOf(2).pow((int) codes[2]), 0, mode)
                .add(BigDecimal.valueOf(codes[3]));
        BigDecimal held =
            whole
                .max(BigDecimal.valueOf(range.smallestCode()))
                .min(BigDecimal.valueOf(range.largestCode()));
        expected.add(new long[] {held.longValueExact(), held.equals(whole) ? 0 : 1});
      }
      assertThat(rtl.drain()).containsExactlyElementsOf(expected);
    }
  }

  /** -1000 · 11 / 2^7 is -85.9375. */
  @ParameterizedTest
  @ValueSource(strings = {"systematic", "dither", "feedback"})
  void aDrawGroupOfAConstantSumsToItsValue(String scheme) {
    try (PortDriver rtl =
        new PortDriver("rescale from=int16 multiplier-bits=4 length=16 scheme=" + scheme)) {
      IntStream.range(0, 16).forEach(unused -> rtl.send(-1000, 11, 7, 5));
      assertThat(Arrays.stream(rtl.drain(0)).sum()).isEqualTo(-1375 + 16 * 5);
    }
  }
}
