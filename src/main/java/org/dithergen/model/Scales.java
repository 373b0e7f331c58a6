package org.dithergen.model;

import org.dithergen.number.Destination;
import org.dithergen.number.Exact;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.ScaleRule;

/** The scale that each rule gives a group, as its definition has it. */
final class Scales {
  private Scales() {}

  /** Given the largest element, and the greatest size in the group. */
  static int code(Scaling scaling, Exact largest, Exact greatest) {
    boolean mayClip = scaling.rule() != ScaleRule.NO_CLIP;
    int code =
        switch (scaling.format()) {
          case E8M0 -> powerOfTwo(largest, greatest, mayClip);
          case E4M3 -> quotient(largest, greatest, mayClip);
        };
    return Math.min(code, scaling.format().nan() - 1);
  }

  /**
   * OCP Microscaling, section 6.3: the greatest power of two in the greatest sample, over that in
   * the largest element.
   */
  private static int powerOfTwo(Exact largest, Exact greatest, boolean mayClip) {
    int top = largest.binade(0);
    int exponent = greatest.binade(top - ScaleFormat.BIAS) - top;
    boolean clips = greatest.compare(largest.scaled(exponent)) > 0;
    return ScaleFormat.BIAS + exponent + (clips && !mayClip ? 1 : 0);
  }

  /** The greatest sample over the largest element, rounded to nearest-even or else up. */
  private static int quotient(Exact largest, Exact greatest, boolean mayClip) {
    Rounded scale =
        Rounded.of(
            new Sample(greatest.over(largest)),
            new Destination(FloatFormat.E4M3, true),
            Rounding.NEAREST_EVEN,
            mayClip ? RoundingRules::halvesToEven : (floor, fraction) -> !fraction.isZero());
    return (int) Codes.encode(FloatFormat.E4M3, scale.value());
  }
}
