package org.dithergen.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class ShufflesTest {
  static IntStream sizes() {
    return IntStream.rangeClosed(0, 20);
  }

  /** This holds only if the field's polynomial is primitive. */
  @ParameterizedTest
  @MethodSource("sizes")
  void aBlockGetsEveryIndexOnce(int bits) {
    Shuffles shuffles = new Shuffles(1 << bits);
    for (long word : new long[] {0, bits < 2 ? 0 : 3}) {
      BitSet seen = new BitSet();
      IntStream.range(0, 1 << bits).forEach(place -> seen.set(shuffles.index(word, place)));
      assertThat(seen.nextClearBit(0)).isEqualTo(1 << bits);
    }
  }

  @Test
  void theFactorIsUniformToOneOverNSquared() {
    int length = 32;
    int words = length * length / 2;
    Shuffles shuffles = new Shuffles(length);
    double[] chances = new double[length];
    IntStream.range(0, words).forEach(word -> chances[shuffles.index(word, 1)] += 1.0 / words);
    assertThat(chances[0]).isZero();
    assertThat(Arrays.stream(chances).skip(1))
        .allMatch(chance -> Math.abs(chance - 1.0 / (length - 1)) <= 1.04 / (length * length));
  }
}
