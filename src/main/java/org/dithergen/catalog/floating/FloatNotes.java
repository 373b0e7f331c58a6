package org.dithergen.catalog.floating;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.dithergen.catalog.rounding.RoundingNotes;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.ScaleRule;
import org.dithergen.spec.StochasticMode;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;

/** What a datasheet says of a floating-point block's special values, and of its scheme. */
final class FloatNotes {
  private FloatNotes() {}

  static String of(Conversion conversion) {
    Decision decision = conversion.plan().decision();
    List<String> paragraphs = new ArrayList<>();
    paragraphs.add(
        conversion
                .to()
                .format()
                .either(
                    to ->
                        "The magnitude is rounded, and the sign is kept. Subnormals are kept, in and out. ",
                    to ->
                        "The value is rounded as the rounder does it, so that *up* is toward plus infinity. ")
            + conversion
                .scaling()
                .map(scaling -> scale(scaling, conversion.to().format()))
                .orElseGet(
                    () ->
                        conversion
                            .to()
                            .format()
                            .either(to -> specials(conversion, to), to -> range(conversion))));
    paragraphs.add(0, ArithmeticNotes.of(conversion));
    paragraphs.addAll(RoundingNotes.ofPlan(conversion.plan()));
    if (decision.cutBits() > 0) {
      paragraphs.add(cut(conversion, decision));
    }
    if (decision.offsetBits() > 0 && conversion.to().format() instanceof FloatFormat) {
      paragraphs.add(
          "What is said of sums holds in steps of the magnitude: in value, for samples of one sign and one binade.");
    }
    return RoundingNotes.page(paragraphs);
  }

  private static String range(Conversion conversion) {
    return "What lies outside the range of %s gives its nearer end%s."
        .formatted(conversion.to().format(), meetsNan(conversion) ? ", and NaN gives 0" : "");
  }

  private static String cut(Conversion conversion, Decision decision) {
    String unit = conversion.scaling().isPresent() ? " times the scale" : "";
    double never =
        Math.scalb(
            conversion.to().format().step(0),
            -decision.randomBits() - (decision.mode() == StochasticMode.A ? 0 : 1));
    if (conversion.from() instanceof FixedFormat && conversion.isPlain()) {
      int exponent = conversion.to().format().precision() + decision.randomBits();
      return "No sample below %s is cut.".formatted(power(Math.scalb(1.0, exponent)));
    }
    if (conversion.arithmetic().addend().isPresent()
        || conversion.arithmetic().zero().isPresent()) {
      return "";
    }
    OptionalDouble uncut = conversion.leastUncut();
    return (uncut.isPresent()
            ? "The least size from which no sample is cut, and so none has that bias, is %s%s."
                .formatted(power(uncut.getAsDouble()), unit)
            : "Samples of every size may be cut.")
        + " A sample below %s%s is never rounded up. Each further bit of `--random-bits` halves %s."
            .formatted(power(never), unit, uncut.isPresent() ? "both" : "that");
  }

  private static String power(double ofTwo) {
    return "2^%s = %s".formatted(Math.getExponent(ofTwo), Spelling.real(ofTwo, 3));
  }

  private static String specials(Conversion conversion, FloatFormat to) {
    String largest = "the largest number, " + Spelling.real(to.largest(), 5);
    String infinity = conversion.to().saturates() ? largest : to.hasInfinity() ? "infinity" : "NaN";
    String overflow = conversion.decision().scheme().canRoundAway() ? infinity : largest;
    String nan =
        to.specials() == FloatFormat.Specials.NONE
            ? "the positive largest number"
            : "the code 0x%x%s"
                .formatted(
                    to.encode(Double.NaN),
                    to.specials() == FloatFormat.Specials.SIGN_NAN
                            || conversion.arithmetic().addend().isPresent()
                        ? ""
                        : " with its sign");
    return (conversion.isPlain() && to.holds(conversion.from())
            ? "Every finite sample is kept exactly."
            : "Overflow is judged after rounding, and gives " + overflow + ".")
        + (conversion.arithmetic().operands().stream()
                .anyMatch(
                    operand -> operand.format().either(FloatFormat::hasInfinity, fixed -> false))
            ? " Infinity gives " + infinity + "."
            : "")
        + (meetsNan(conversion) ? " NaN gives " + nan + "." : "");
  }

  private static boolean meetsNan(Conversion conversion) {
    return conversion.arithmetic().operands().stream()
        .anyMatch(
            operand ->
                operand.scale().isPresent()
                    || operand.format().either(FloatFormat::hasNan, fixed -> false));
  }

  private static String scale(Scaling scaling, NumberFormat to) {
    String largest = Spelling.real(to.largest(), 7);
    String clipping =
        "**Hazard:** the `%s` rule clips every sample above %s times the scale. That shrinks a group, whatever the rounding, and the bounds below leave those samples out. `--scale-rule no-clip` clips none."
            .formatted(Words.of(scaling.rule()), largest);
    return "An element stands for its own number times the scale."
        + " A scale group of zeros has the scale code 0. One with an infinity or a NaN has the code %s, and every element 0.\n\n"
            .formatted(scaling.format().nan())
        + switch (scaling.format()) {
          case E8M0 ->
              scaling.rule() == ScaleRule.NO_CLIP
                  ? "The `no-clip` rule takes the least scale that clips no sample, which may be twice the scale of the `ocp` rule."
                  : clipping;
          case E4M3 ->
              "The scale is the group's largest size over 6, rounded %s, and at most 448. Under a scale of 0 every element is 0. Multiply the samples by their tensor's factor first, so that none is above 2688.%s"
                  .formatted(
                      scaling.rule() == ScaleRule.NO_CLIP ? "up" : "to nearest-even",
                      scaling.rule() == ScaleRule.NO_CLIP
                          ? " None is then clipped."
                          : "\n\n" + clipping);
        };
  }
}
