package org.dithergen.spec;

import org.dithergen.Internal;

/**
 * How a matrix engine's multipliers share a row's work: {@code across} sums at a time, each of
 * which takes {@code along} terms in a step.
 *
 * @param groups how many sets of sums make a row
 * @param steps how many steps make a sum
 * @param rowCycles what a row takes, given that results leave one a cycle
 */
@Internal
public record Tiling(int across, int along, int groups, int steps, int rowCycles) {
  /** The fastest way to split the lanes. */
  static Tiling of(int inner, int columns, int lanes) {
    Tiling best = null;
    for (int along = 1; along <= Math.min(lanes, inner); along++) {
      int across = lanes / along;
      if (across * along == lanes && across <= columns) {
        int groups = (columns + across - 1) / across;
        int steps = (inner + along - 1) / along;
        int cycles =
            (groups - 1) * Math.max(steps, across)
                + Math.max(steps, columns - (groups - 1) * across);
        if (best == null || cycles < best.rowCycles) {
          best = new Tiling(across, along, groups, steps, cycles);
        }
      }
    }
    if (best == null) {
      throw new SpecException(
          "%s lanes do not fit a %s x %s right matrix; choose a*b lanes with a <= %s and b <= %s"
              .formatted(lanes, inner, columns, inner, columns));
    }
    return best;
  }
}
