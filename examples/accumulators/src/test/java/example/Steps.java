package example;

import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dithergen.sim.Beat;

/** What the accumulators are fed, in 64ths. */
enum Steps {
  /** Each has a step of its own, of less than one half. */
  STEADY,
  /** The same, under noise of up to 1. */
  NOISY,
  /** The noise alone. */
  NOISE,
  /** The largest steps, up and down, which end in saturation. */
  LARGEST;

  List<Beat> vectors(int count) {
    Random random = new Random(1);
    return IntStream.range(0, count * Bank.COUNT)
        .map(beat -> beat % Bank.COUNT)
        .mapToObj(
            index ->
                Beat.of("step", step(index, random))
                    .and("in_last", index == Bank.COUNT - 1 ? 1 : 0))
        .toList();
  }

  private int step(int index, Random random) {
    int steady = 2 * index - (Bank.COUNT - 1);
    return switch (this) {
      case STEADY -> steady;
      case NOISY -> steady + random.nextInt(-64, 65);
      case NOISE -> random.nextInt(-64, 65);
      case LARGEST -> index % 2 == 0 ? 127 : -128;
    };
  }
}
