package org.dithergen.blocks.floating;

import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.rounding.DrawGroupControl;
import org.dithergen.spec.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.RoundingPlan;

/** The words that the floating-point blocks' comments share. */
public final class FloatPorts {
  private FloatPorts() {}

  /** How a code is laid out, for a port's comment. */
  public static String layout(FloatFormat format) {
    return "%s: sign, %s exponent bits with a bias of %s, and %s."
        .formatted(
            format,
            format.exponentBits(),
            format.bias(),
            Wording.count(format.mantissaBits(), "mantissa bit"));
  }

  /** How samples are rounded, for the head of a file. */
  public static String scheme(RoundingPlan plan) {
    Decision decision = plan.decision();
    return "Scheme: "
        + Decision.label(decision.scheme(), decision.order())
        + (decision.position() == Decision.Position.NONE
            ? ""
            : ", with draws shared by " + Wording.count(decision.length(), "sample"))
        + "."
        + DrawGroupControl.description(plan);
  }
}
