package org.dithergen.study;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.spec.Limits;

/** Finds the W and N at which one scheme of a block meets an RMS error on real operands. */
final class SizeSearch {
  /** Past this many bits more than the least, N hardly falls. */
  private static final int SPARE_BITS = 2;

  /** Up to this N, an error may stand still and yet fall later. */
  private static final int SHORT = 64;

  private final RealError error;
  private final double target;

  /** The least N for a W, and the least power of two. */
  record Sizes(int width, int length, int powerOfTwo, double rmse) {}

  SizeSearch(RealError error, double target) {
    this.error = error;
    this.target = target;
  }

  /** The least W that can meet the target and the next few, each with its N; often none. */
  List<Sizes> frontier() {
    List<Sizes> found = new ArrayList<>();
    for (int width = 1; width <= Limits.MAX_WIDTH && found.size() <= SPARE_BITS; width++) {
      Optional<Sizes> sizes = atWidth(width);
      sizes.ifPresent(found::add);
      if (error.ofRounding(width) <= target / (sizes.isEmpty() ? 16 : 64)) {
        break;
      }
    }
    return found;
  }

  /**
   * By doubling and then bisection. The error falls with N, but dips where N has many factors of
   * two, so some such values below the answer are tried too.
   */
  Optional<Sizes> atWidth(int width) {
    if (error.ofRounding(width) > target) {
      return Optional.empty();
    }
    int passing = 1;
    while (error.at(width, passing) > target) {
      if (passing == Limits.MAX_LENGTH || (passing >= SHORT && isHopeless(width, passing))) {
        return Optional.empty();
      }
      passing *= 2;
    }
    int powerOfTwo = passing;
    for (int failing = passing / 2; passing - failing > 1; ) {
      int middle = (passing + failing) / 2;
      if (error.at(width, middle) > target) {
        failing = middle;
      } else {
        passing = middle;
      }
    }
    int step = Math.max(1, Integer.highestOneBit(passing) / 8);
    int bisected = passing;
    int least =
        IntStream.iterate(
                (passing / 2 / step + 1) * step,
                length -> length < bisected,
                length -> length + step)
            .filter(length -> error.at(width, length) <= target)
            .findFirst()
            .orElse(bisected);
    return Optional.of(new Sizes(width, least, powerOfTwo, error.at(width, least)));
  }

  /** Whether the part that N governs has stopped falling, or would need too long even as 1/N². */
  private boolean isHopeless(int width, int length) {
    double rounding = Math.pow(error.ofRounding(width), 2);
    double now = Math.pow(error.at(width, length), 2) - rounding;
    return now > 0.8 * (Math.pow(error.at(width, length / 8), 2) - rounding)
        || now * Math.pow((double) length / Limits.MAX_LENGTH, 2) > target * target - rounding;
  }
}
