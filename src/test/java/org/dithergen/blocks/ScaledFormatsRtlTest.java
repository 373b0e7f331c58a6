package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Design;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.Designs;
import org.dithergen.testing.FloatOracle;
import org.dithergen.testing.PortDriver;
import org.dithergen.testing.Slow;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The way back from the scaled formats, on the RTL and against the mathematics. */
@Slow
class ScaledFormatsRtlTest {
  private static final FloatOracle E4M3 = new FloatOracle(FloatFormat.E4M3);

  /** Every element under every scale. */
  @ParameterizedTest
  @CsvSource({"mxfp4,bf16", "mxfp6,fp16", "nvfp4,e5m2", "nvfp4,bf16", "mxfp8-e5m2,e4m3"})
  void aProductIsRoundedOnce(String source, String target) {
    Design design = Designs.of("converter scheme=nearest-even from=" + source + " to=" + target);
    FloatOracle from = new FloatOracle((FloatFormat) design.conversion().from());
    FloatOracle to = new FloatOracle((FloatFormat) design.conversion().to().format());
    LongStream.Builder expected = LongStream.builder();
    try (PortDriver rtl = new PortDriver(design)) {
      for (long x = 0; x < 2 * from.sign; x++) {
        for (int scale = 0; scale < 256; scale++) {
          rtl.send(x, scale);
          expected.add(product(from, x, source.equals("nvfp4"), scale, to));
        }
      }
      assertThat(rtl.drain(0)).isEqualTo(expected.build().toArray());
    }
  }

  private static long product(FloatOracle from, long x, boolean e4m3, int scale, FloatOracle to) {
    boolean negative = (x >= from.sign) != (e4m3 && scale >= E4M3.sign);
    if (from.isNan(x) || (e4m3 ? E4M3.isNan(scale) : scale == 255)) {
      return to.nan(negative);
    }
    BigInteger size = from.size(x % from.sign);
    FloatOracle.Between place =
        to.locate(
            e4m3
                ? size.multiply(E4M3.size(scale % E4M3.sign)).shiftRight(FloatOracle.POINT)
                : size.shiftLeft(scale - 127));
    long up = FloatOracle.goesUp(Rounding.NEAREST_EVEN, place) ? 1 : 0;
    return to.code(negative, from.isInfinite(x) ? to.largest + 1 : place.floor() + up, false);
  }

  /** Whole numbers up to 4, beside a 6, are elements under the scale 1 in each. */
  @ParameterizedTest
  @CsvSource({"nvfp4,nvfp4", "mx to=e2m1,mxfp4", "mx to=int8,mxint8"})
  void whatOneBlockMakesTheOtherTakesBack(String maker, String format) {
    long[] samples =
        IntStream.range(0, 64)
            .mapToLong(
                i ->
                    FloatFormat.BF16.encode(
                        Math.scalb(i % 16 == 3 ? 6 : i % 9 - 4, i / 32 * 5 - 2)))
            .toArray();
    try (PortDriver there = new PortDriver(maker + " from=bf16");
        PortDriver back = new PortDriver("converter from=" + format)) {
      Arrays.stream(samples).forEach(there::send);
      there.drain().forEach(beat -> back.send(beat[0], beat[1]));
      assertThat(back.drain(0)).isEqualTo(samples);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "mxfp4,bf16,true",
    "nvfp4,fp16,true",
    "mxint8,fp32,true",
    "mxfp8,bf16,false",
    "nvfp4,e4m3,false"
  })
  void aWayBackWithNoFractionDrawsNothing(String source, String target, boolean exact) {
    assertThat(Designs.of("converter from=" + source + " to=" + target).generators().isEmpty())
        .isEqualTo(exact);
  }
}
