package org.dithergen.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.dithergen.model.RandomSupply;
import org.dithergen.random.Generator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExtremeSeedTest {
  /** As the model draws them, which the hardware is held to. */
  @ParameterizedTest
  @CsvSource({"14, 8", "24, 12", "46, 3", "6, 30"})
  void bothGeneratorsStartWithTheExtremeDraw(int frameBits, int pulseBits) {
    List<Generator> generators =
        List.of(
            Generator.of("frame", frameBits, Generator.Rate.FRAME, 17).get(0),
            Generator.of("pulse", pulseBits, Generator.Rate.PULSE, 17).get(0));
    for (boolean ones : List.of(false, true)) {
      RandomSupply supply =
          RandomSupply.seeded(
              ExtremeSeed.of(
                  generators,
                  ones ? ExtremeSeed.Wanted.ONES : ExtremeSeed.Wanted.ZEROS,
                  new SplittableRandom(1)),
              17);
      assertThat(
              Long.bitCount(supply.open("frame", frameBits, Generator.Rate.FRAME).next(frameBits)))
          .isEqualTo(ones ? frameBits : 0);
      assertThat(
              Long.bitCount(supply.open("pulse", pulseBits, Generator.Rate.PULSE).next(pulseBits)))
          .isEqualTo(ones ? pulseBits : 0);
    }
  }

  /** Those are where a block's factor lies, above its lanes' offsets. */
  @ParameterizedTest
  @ValueSource(ints = {64, 69, 100})
  void aWideDrawGetsItsTopBits(int bits) {
    long seed =
        ExtremeSeed.of(
            Generator.of("frame", bits, Generator.Rate.FRAME, 17),
            ExtremeSeed.Wanted.ZEROS,
            new SplittableRandom(1));
    RandomSupply.Bits draw =
        RandomSupply.seeded(seed, 17).open("frame", bits, Generator.Rate.FRAME);
    draw.next((bits - 16) / 2);
    draw.next((bits - 15) / 2);
    assertThat(draw.next(16)).isZero();
  }
}
