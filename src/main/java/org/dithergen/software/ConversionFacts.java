package org.dithergen.software;

import org.dithergen.blocks.numeric.Ports;
import org.dithergen.number.Arithmetic;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.GaloisField;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.support.Words;

/** Tells the templates of a conversion's formats, its scheme and its scale. */
final class ConversionFacts {
  private ConversionFacts() {}

  static void tell(Template template, Conversion conversion) {
    source(template, conversion.arithmetic());
    scheme(template, conversion.decision());
    NumberFormat to = conversion.to().format();
    template.set("to", to).when("toFloat", to instanceof FloatFormat);
    if (to instanceof FloatFormat floating) {
      destination(template, floating, conversion.to().saturates(), conversion.decision().scheme());
    } else if (to instanceof FixedFormat fixed) {
      template
          .set("toBits", fixed.bits())
          .set("toFractionBits", fixed.fractionBits())
          .set("mostAbove", fixed.mostSteps())
          .set("mostBelow", fixed.leastSteps().negate());
    }
    template.when("scaled", conversion.scaling().isPresent());

    conversion
        .scaling()
        .ifPresent(
            scaling ->
                template
                    .choice("rule", scaling.rule())
                    .set("scaleRule", Words.of(scaling.rule()))
                    .choice("scale", scaling.format())
                    .set("toGreatestExponent", Math.getExponent(to.largest()))
                    .set(
                        "largestSignificand",
                        hex(
                            (long) Math.scalb(to.largest(), 62 - Math.getExponent(to.largest()))
                                << 1))
                    .set("scaleNan", scaling.format().nan()));
  }

  private static void source(Template template, Arithmetic arithmetic) {
    NumberFormat from = arithmetic.from();
    template
        .set("from", from)
        .set("fromBits", from.bits())
        .set("fromPrecision", from.precision())
        .set("decodeFrom", decoder(from))
        .when("fromFloat", from instanceof FloatFormat)
        .when(
            "floatsIn",
            arithmetic.operands().stream()
                .anyMatch(operand -> operand.format() instanceof FloatFormat))
        .choice("", arithmetic.kind())
        .when("computes", arithmetic.kind() != Arithmetic.Kind.NONE)
        .when("scaleIn", arithmetic.scale().isPresent())
        .when("adds", arithmetic.addend().isPresent())
        .set("formula", Ports.formula(arithmetic))
        .set("terms", arithmetic.products().size())
        .set("sumLowestBit", arithmetic.leastExponent() - Long.SIZE)
        .set("sumDigits", (Long.SIZE + arithmetic.precision()) / Integer.SIZE + 2);
    arithmetic.scale().ifPresent(format -> template.choice("scale", format));
    arithmetic.addend().ifPresent(addend -> template.set("decodeAddend", decoder(addend.format())));
    arithmetic
        .operands()
        .forEach(operand -> template.set(operand.name() + "OperandBits", operand.format().bits()));
  }

  /** The C that decodes the variable "code". */
  private static String decoder(NumberFormat format) {
    return format.either(
        floating ->
            "decode_float(code, %s, %s, %s, SPECIAL_%s)"
                .formatted(
                    floating.exponentBits(),
                    floating.mantissaBits(),
                    floating.bias(),
                    floating.specials()),
        fixed ->
            "decode_fixed(code, %s, %s, %s)"
                .formatted(fixed.bits(), fixed.isSigned() ? 1 : 0, fixed.fractionBits()));
  }

  private static void scheme(Template template, Decision decision) {
    template
        .set("scheme", Decision.label(decision.scheme(), decision.order()))
        .choice("", decision.scheme())
        .choice("", decision.position())
        .choice("mode", decision.mode())
        .set("mode", Words.of(decision.mode()))
        .when("random", decision.scheme().isRandom())
        .when("grouped", decision.position() != Decision.Position.NONE)
        .when("sampleStream", decision.sampleBits() > 0)
        .when("flipStream", decision.flipBits() > 0)
        .set("flipBits", decision.flipBits())
        .set("length", decision.length())
        .set("stride", decision.stride())
        .set("randomBits", decision.randomBits())
        .set("offsetBits", decision.offsetBits())
        .set("sampleBits", decision.sampleBits())
        .set("finerBits", Math.max(0, decision.sampleBits() - decision.randomBits()));
    int indexBits = Precision.indexBits(decision.length());
    template.set(
        "polynomial",
        hex(decision.length() + (indexBits == 0 ? 0L : GaloisField.reduction(indexBits))));
  }

  private static void destination(
      Template template, FloatFormat to, boolean saturates, Rounding scheme) {
    long nan =
        switch (to.specials()) {
          case IEEE, TOP_NAN -> to.signBit() - 1;
          case SIGN_NAN -> to.signBit();
          case NONE -> to.largestCode();
        };
    long infinity = saturates ? to.largestCode() : to.hasInfinity() ? to.largestCode() + 1 : nan;
    template
        .choice("to", to.specials())
        .set("toMantissaBits", to.mantissaBits())
        .set("toLeastExponent", to.leastExponent())
        .set("toSign", hex(to.signBit()))
        .set("toLargest", hex(to.largestCode()))
        .set("ofNan", hex(nan))
        .set("ofInfinity", hex(infinity))
        .set("ofOverflow", hex(scheme.canRoundAway() ? infinity : to.largestCode()))
        .set("infinityFlags", to.hasInfinity() && !saturates ? "0" : "INVALID");
  }

  static String hex(long bits) {
    return "0x" + Long.toHexString(bits);
  }
}
