package org.dithergen.blocks.numeric;

import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.Shape;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Flag;
import org.dithergen.number.Operand;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/** The shapes of the ports that carry numbers, and the words of their comments. */
public final class Ports {
  /** The input that marks the end of a pass or of a packet. */
  public static final String MARK = "in_last";

  /** The scale of a beat's results. */
  public static final String SCALE = Arithmetic.SCALE;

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

  /** The comment on an operand's port, from its second word on. */
  static String meaning(Operand operand, String port) {
    return operand.meaning()
        + " "
        + operand
            .scale()
            .map(Ports::layout)
            .orElseGet(() -> layout(operand.format(), port))
            .replace("(scale", "(" + port);
  }

  public static String meaning(Flag flag) {
    return "High if " + flag.meaning() + ".";
  }

  /** The same for a block that may round sums. */
  static String meaning(Flag flag, Arithmetic arithmetic) {
    if (arithmetic.addend().isEmpty()) {
      return meaning(flag);
    }
    return flag == Flag.INVALID
        ? "High for a signalling NaN, 0 times infinity, infinities that cancel, or an infinity or a NaN that the result is not."
        : meaning(flag).replace("sample", "sum");
  }

  /** What is rounded, in the ports' names. */
  public static String formula(Arithmetic arithmetic) {
    int last = arithmetic.products().size() - 1;
    return switch (arithmetic.kind()) {
      case NONE -> "x";
      case SCALING -> "x * scale";
      case SUM -> "a + b";
      case MULTIPLY_ADD -> "a * b + c";
      case DOT ->
          "c + %s(a0 * b0 + %sa%s * b%3$s)"
              .formatted(
                  arithmetic.scale().isPresent() ? "a_scale * b_scale * " : "",
                  last > 1 ? "... + " : "",
                  last);
      case RESCALING -> "x * multiplier / 2^shift";
    };
  }

  /** The port of a beat's operand. */
  public static String name(Arithmetic.Input input, LaneNames lanes) {
    String name = input.operand().name();
    return input.lane().isPresent() ? lanes.of(name, input.lane().getAsInt()) : name;
  }
}
