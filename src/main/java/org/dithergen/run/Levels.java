package org.dithergen.run;

import java.util.function.IntToDoubleFunction;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Rounding;

/**
 * Where a quantiser's levels lie among a matrix's numbers: evenly from low to high.
 *
 * @param zero the level that is 0; the lowest if none is
 * @param roundsOnce whether codes keep enough of a number that rounding them to nearest equals
 *     rounding it
 */
record Levels(double low, double high, int zero, boolean roundsOnce) {
  /** How far from a level 0 may be and count as on it, in steps. */
  private static final double ROUNDOFF = 1e-9;

  /** With no regard to where 0 falls. */
  static Levels spanning(double low, double high) {
    return new Levels(low, high, 0, false);
  }

  /**
   * Levels for a range that holds 0, nudged so that one of them is 0. To nearest, they keep their
   * spacing and move, as the usual zero-point quantiser's do. A random scheme's spread out instead,
   * since numbers that no longer fit would be clipped, and so biased.
   */
  static Levels around(double low, double high, int top, Rounding scheme) {
    double step = (high - low) / top;
    double place = -low / step;
    int zero = (int) Math.rint(place);
    if (Math.abs(place - zero) < ROUNDOFF && (zero > 0 || low == 0) && (zero < top || high == 0)) {
      return new Levels(low, high, zero, true);
    }
    if (scheme.isRandom() && top > 1) {
      IntToDoubleFunction needed = level -> Math.max(-low / level, high / (top - level));
      int below = Math.max(1, Math.min(top - 1, (int) place));
      zero =
          below + 1 < top && needed.applyAsDouble(below + 1) <= needed.applyAsDouble(below)
              ? below + 1
              : below;
      step = needed.applyAsDouble(zero);
    }
    return new Levels(-zero * step, (top - zero) * step, zero, true);
  }

  /** The number that the engine counts from. */
  double origin(MatmulSpec spec) {
    return spec.signed() ? low + (high - low) / 2 : zero > 0 ? 0 : low;
  }

  /** What 1 in a factor stands for. */
  double unit(MatmulSpec spec) {
    return (high - low) / spec.levels() / (spec.signed() ? 2 : 1);
  }

  /** The engine's codes for some numbers; those outside the levels get the nearest end's. */
  long[] codes(double[] values, MatmulSpec spec) {
    int point = spec.width() - spec.bits();
    long fullScale = (long) spec.levels() << point;
    double gain = fullScale / (high - low);
    long[] codes = new long[values.length];
    for (int i = 0; i < codes.length; i++) {
      long code =
          roundsOnce
              ? code(values[i] / unit(spec), point, spec.scheme())
              : (long) ((values[i] - low) * gain + 0.5);
      codes[i] = Math.max(0, Math.min(fullScale, code));
    }
    return codes;
  }

  /** Given a number in steps from 0. */
  private long code(double steps, int point, Rounding scheme) {
    double scaled = Math.scalb(steps, point);
    long origin = (long) zero << point;
    if (scheme.isRandom()) {
      return origin + Math.round(scaled);
    }
    if (point < 2) {
      return origin + (Math.round(steps) << point);
    }
    // The lowest bit says whether anything was cut off, so that only a true tie looks like one.
    return origin + ((long) Math.floor(scaled) | (scaled == Math.floor(scaled) ? 0 : 1));
  }
}
