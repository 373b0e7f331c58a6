package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.testing.PortDriver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Frame-rate control's RTL against the mathematics. */
class FrcTest {
  /** Sends a frame of one colour, and returns its results. */
  private static long[] show(PortDriver rtl, int columns, long[] picture) {
    for (int i = 0; i < picture.length; i++) {
      rtl.send(picture[i], i == 0 ? 1 : 0, (i + 1) % columns == 0 ? 1 : 0);
    }
    return rtl.drain(0);
  }

  private static long[] sums(List<long[]> frames) {
    return IntStream.range(0, frames.get(0).length)
        .mapToLong(i -> frames.stream().mapToLong(frame -> frame[i]).sum())
        .toArray();
  }

  @ParameterizedTest
  @CsvSource({"10, 8, bayer, 1", "10, 6, strides, 7", "12, 6, bayer, 5", "12, 9, strides, 13"})
  void anyPeriodOfFramesGivesEachPixelItsExactMean(int width, int bits, String mask, int columns) {
    int period = 1 << (width - bits);
    long[] picture =
        new SplittableRandom(1).longs(3L * columns, 0, (1 << width) - period + 1).toArray();
    try (PortDriver rtl =
        new PortDriver("frc lanes=1 width=%s bits=%s mask=%s".formatted(width, bits, mask))) {
      List<long[]> frames =
          Stream.generate(() -> show(rtl, columns, picture)).limit(2L * period).toList();
      for (int first = 0; first <= period; first++) {
        assertThat(sums(frames.subList(first, first + period))).isEqualTo(picture);
      }
    }
  }

  /** With a random mask, those would be 0.1 and 0.025. */
  @ParameterizedTest
  @CsvSource({"bayer, 0, 0, 0", "strides, 0.02, 0.03, 0.01"})
  void aFlatFieldIsEvenInSmallSquaresAndDoesNotFlicker(
      String mask, double least, double most, double flicker) {
    ErrorTally squares = new ErrorTally();
    ErrorTally frames = new ErrorTally();
    try (PortDriver rtl = new PortDriver("frc lanes=1 width=10 bits=6 mask=" + mask)) {
      for (int field = 0; field < 3 * 16; field++) {
        long code = 500 + field / 3;
        long[] frame = show(rtl, 16, LongStream.generate(() -> code).limit(256).toArray());
        frames.add(Arrays.stream(frame).average().orElseThrow() - code / 16.0);
        for (int square = 0; square < 16; square++) {
          int corner = square / 4 * 64 + square % 4 * 4;
          squares.add(
              IntStream.range(0, 16)
                      .mapToLong(i -> frame[corner + i / 4 * 16 + i % 4])
                      .average()
                      .orElseThrow()
                  - code / 16.0);
        }
      }
    }
    assertThat(Math.sqrt(squares.mse())).isBetween(least, most);
    assertThat(Math.sqrt(frames.mse())).isLessThanOrEqualTo(flicker);
  }

  @ParameterizedTest
  @CsvSource({"10, 8", "10, 6", "5, 1"})
  void atFullScaleEveryCodeIsBrighterThanTheLastAndNearItsShareOfWhite(int width, int bits) {
    int period = 2 << (width - bits);
    long[] codes = LongStream.range(0, 1 << width).toArray();
    long white = (1L << bits) - 1;
    try (PortDriver rtl =
        new PortDriver("frc lanes=1 full-scale=true width=%s bits=%s".formatted(width, bits))) {
      long[] sums = sums(Stream.generate(() -> show(rtl, 32, codes)).limit(period).toList());
      assertThat(sums).isSorted().doesNotHaveDuplicates().startsWith(0).endsWith(white * period);
      for (int code = 0; code < codes.length; code++) {
        assertThat((double) sums[code])
            .isCloseTo((double) period * code * white / (codes.length - 1), within(1.0));
      }
    }
  }

  /** Each pixel of a frame is lost in turn, and the one that ends a line among them. */
  @ParameterizedTest
  @ValueSource(strings = {"bayer", "strides"})
  void theFrameAfterALostPixelIsAsIfNoneWasLost(String mask) {
    long[] picture = new SplittableRandom(1).longs(15, 0, 1000).toArray();
    String frc = "frc lanes=1 bits=4 mask=" + mask;
    try (PortDriver whole = new PortDriver(frc);
        PortDriver lossy = new PortDriver(frc)) {
      for (int lost = 1; lost < picture.length; lost++) {
        show(whole, 5, picture);
        for (int i = 0; i < picture.length; i++) {
          if (i != lost) {
            lossy.send(picture[i], i == 0 ? 1 : 0, i % 5 == 4 ? 1 : 0);
          }
        }
        assertThat(lossy.drain()).hasSize(picture.length - 1);
        assertThat(show(lossy, 5, picture)).isEqualTo(show(whole, 5, picture));
      }
    }
  }

  @Test
  void underAxiTuserStartsAFrameAndTlastEndsALine() {
    try (PortDriver own = new PortDriver("frc bits=6");
        PortDriver axi = new PortDriver("frc bits=6 interface=axis")) {
      for (int i = 0; i < 60; i++) {
        long first = i % 15 == 0 ? 1 : 0;
        long last = i % 5 == 4 ? 1 : 0;
        own.send(i, 500 + i, 3L * i, first, last);
        axi.send(i + ((500L + i) << 16) + (3L * i << 32), last, first);
      }
      assertThat(axi.drain())
          .containsExactlyElementsOf(
              own.drain().stream()
                  .map(
                      beat ->
                          new long[] {beat[0] + (beat[1] << 8) + (beat[2] << 16), beat[4], beat[3]})
                  .toList());
    }
  }
}
