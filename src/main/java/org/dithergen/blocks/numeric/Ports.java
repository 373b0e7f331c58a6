package org.dithergen.blocks.numeric;

import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.Shape;
import org.dithergen.number.Flag;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/** The shapes of the ports that carry numbers, and the words of their comments. */
public final class Ports {
  /** The input that marks the end of a pass or of a packet. */
  public static final String MARK = "in_last";

  /** The scale of a beat's elements, on their way in or out. */
  public static final String SCALE = "scale";

  private Ports() {}

  static Shape shape(NumberFormat format) {
    return new Shape(format.bits(), format.either(floating -> false, FixedFormat::isSigned));
  }

  /** How a port with this name carries a number. */
  public static String layout(NumberFormat format, String port) {
    return format.either(
        floating ->
            "%s: sign, %s exponent bits with a bias of %s, and %s."
                .formatted(
                    format,
                    floating.exponentBits(),
                    floating.bias(),
                    Wording.count(floating.mantissaBits(), "mantissa bit")),
        fixed ->
            (fixed.isSigned() ? "Two's complement" : "Unsigned")
                + (fixed.fractionBits() == 0
                    ? ", " + fixed.leastSteps() + ".." + fixed.mostSteps()
                    : ": " + port + " / 2^" + fixed.fractionBits())
                + ".");
  }

  /** How a port carries a scale. */
  static String layout(ScaleFormat format) {
    return switch (format) {
      case E8M0 -> "E8M0: 2^(scale - %s), or NaN for %s.".formatted(ScaleFormat.BIAS, format.nan());
      case E4M3 -> layout(FloatFormat.E4M3, "scale");
    };
  }

  public static String meaning(Flag flag) {
    return "High if " + flag.meaning() + ".";
  }
}
