package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dithergen.testing.PortDriver;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What the marks of packets and passes do in the RTL, held against designs that have none. */
@Execution(ExecutionMode.CONCURRENT)
class MarksTest {
  private static long[] samples(int count, int bits) {
    return new SplittableRandom(count).longs(count, 0, 1L << bits).toArray();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 31, 32, 40, 128})
  void aPacketLeavesWholeAndAsOne(int length) {
    String mx = "mx from=e4m3 to=e2m1";
    int filled = (length + 31) / 32 * 32;
    long[] samples = Arrays.copyOf(samples(length, 6), filled);
    try (PortDriver packets = new PortDriver(mx + " packets=true");
        PortDriver plain = new PortDriver(mx)) {
      for (int packet = 0; packet < 2; packet++) {
        IntStream.range(0, length).forEach(i -> packets.send(samples[i], i == length - 1 ? 1 : 0));
        Arrays.stream(samples).forEach(plain::send);
      }
      List<long[]> expected = plain.drain();
      assertThat(expected).hasSize(2 * filled);
      IntStream.range(0, 2 * filled)
          .forEach(i -> expected.get(i)[2] = (i + 1) % filled == 0 ? 1 : 0);
      assertThat(packets.drain()).containsExactlyElementsOf(expected);
    }
  }

  /** The generators of a port's channels are long enough for 2^24 of them. */
  @ParameterizedTest
  @CsvSource({
    "scheme=systematic order=shuffled, 2, ''",
    "scheme=dither, 7, ''",
    "scheme=systematic, 1000, ''",
    "scheme=feedback, 5, max-channels=64"
  })
  void markedPassesGiveWhatThatManyChannelsGive(String scheme, int channels, String size) {
    String rounder = "rounder width=8 bits=2 length=4 lfsr-bits=61 " + scheme;
    long[] samples = samples(11 * channels, 8);
    try (PortDriver marked = new PortDriver(rounder + " channels=port " + size);
        PortDriver fixed = new PortDriver(rounder + " channels=" + channels)) {
      for (int i = 0; i < samples.length; i++) {
        marked.send(samples[i], (i + 1) % channels == 0 ? 1 : 0);
        fixed.send(samples[i]);
      }
      assertThat(marked.drain(0)).hasSize(samples.length).isEqualTo(fixed.drain(0));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "systematic",
        "systematic order=shuffled",
        "systematic order=nested",
        "feedback max-channels=40"
      })
  void oneDesignSumsEachChannelToWithinAStepAtEverySize(String scheme) {
    int length = 16;
    try (PortDriver rounder =
        new PortDriver("rounder width=12 bits=4 length=16 channels=port scheme=" + scheme)) {
      for (int channels : List.of(3, 1, 40, 2, 1, 17)) {
        long[] constants = samples(channels, 11);
        for (int i = 0; i < length * channels; i++) {
          rounder.send(constants[i % channels], (i + 1) % channels == 0 ? 1 : 0);
        }
        long[] results = rounder.drain(0);
        for (int channel = 0; channel < channels; channel++) {
          int own = channel;
          double sum =
              IntStream.range(0, length).mapToLong(pass -> results[pass * channels + own]).sum();
          assertThat(Math.abs(sum - length * constants[own] / 256.0)).isLessThan(1);
        }
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "generate rounder --channels port --scheme feedback | --max-channels C, since feedback",
        "generate rounder --max-channels 8 | drop it here",
        "generate rounder --channels ports | a whole number or port",
        "generate rounder --channels port --entropy port | drop --entropy port",
        "generate converter --packets | does not apply to converter",
        "prove rounder --channels port --scheme feedback --max-channels 4 --bias | a fixed number of channels",
        "characterize rounder --channels port | drop --channels",
        "quantize none.npy --to e4m3 --channels port -o out.npy | give the number of channels"
      })
  void whatCannotWorkIsRefused(String command, String mend) {
    Run.dithergen(command).refused(mend);
  }
}
