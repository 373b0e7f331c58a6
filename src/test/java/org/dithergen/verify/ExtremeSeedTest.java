package org.dithergen.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Generator;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtremeSeedTest {
  /** As the model draws them, which the hardware is held to. */
  @ParameterizedTest
  @CsvSource({"14, 8", "24, 12", "58, 3"})
  void bothGeneratorsStartWithTheExtremeDraw(int frameBits, int pulseBits) {
    List<Generator> generators =
        List.of(
            Generator.of("frame", frameBits, Generator.Rate.FRAME, 17).get(0),
            Generator.of("pulse", pulseBits, Generator.Rate.PULSE, 17).get(0));
    for (boolean ones : List.of(false, true)) {
      RandomSupply supply =
          RandomSupply.seeded(ExtremeSeed.of(generators, ones, new SplittableRandom(1)), 17);
      assertThat(
              Long.bitCount(supply.open("frame", frameBits, Generator.Rate.FRAME).next(frameBits)))
          .isEqualTo(ones ? frameBits : 0);
      assertThat(
              Long.bitCount(supply.open("pulse", pulseBits, Generator.Rate.PULSE).next(pulseBits)))
          .isEqualTo(ones ? pulseBits : 0);
    }
  }
}
