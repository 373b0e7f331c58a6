package org.dithergen.catalog.floating;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.rounding.RoundingNotes;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.StochasticMode;
import org.dithergen.text.Spelling;

/** What a datasheet says of a floating-point block's special values, and of its scheme. */
final class FloatNotes {
  private FloatNotes() {}

  static String of(Conversion block) {
    Decision decision = block.plan().decision();
    List<String> paragraphs = new ArrayList<>();
    paragraphs.add(
        "The magnitude is rounded, and the sign is kept. Subnormals are kept, in and out. "
            + block.mx().map(FloatNotes::scale).orElseGet(() -> specials(block.spec(), decision)));
    if (block.mx().isPresent() && decision.offsetBits() > 0) {
      paragraphs.add(
          "From here on, a *block* is N samples of one signal, and has nothing to do with the scale.");
    }
    paragraphs.addAll(RoundingNotes.ofPlan(block.plan()));
    if (decision.scheme().isRandom() && decision.cutBits() > 0) {
      paragraphs.add(cut(block, decision));
    }
    if (decision.offsetBits() > 0) {
      paragraphs.add(
          "What is said of sums holds in steps of the magnitude: in value, for samples of one sign and one binade.");
    }
    return RoundingNotes.page(paragraphs);
  }

  private static String cut(Conversion block, Decision decision) {
    String unit = block.mx().isPresent() ? " times the scale" : "";
    double never =
        Math.scalb(
            block.spec().to().step(0),
            -decision.randomBits() - (decision.mode() == StochasticMode.A ? 0 : 1));
    OptionalDouble uncut = block.leastUncut();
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

  private static String specials(ConverterSpec spec, Decision decision) {
    FloatFormat to = spec.to();
    String largest = "the largest number, " + Spelling.real(to.largest(), 5);
    String infinity = spec.saturates() ? largest : to.hasInfinity() ? "infinity" : "NaN";
    String overflow =
        switch (decision.scheme()) {
          case TOWARD_ZERO -> largest;
          case NEAREST, NEAREST_EVEN, STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> infinity;
        };
    String nan =
        to.specials() == FloatFormat.Specials.NONE
            ? "the positive largest number"
            : "the code 0x%x%s"
                .formatted(
                    to.encode(Double.NaN),
                    to.specials() == FloatFormat.Specials.SIGN_NAN ? "" : " with its sign");
    return "Overflow is judged after rounding, and gives "
        + overflow
        + "."
        + (spec.from().hasInfinity() ? " Infinity gives " + infinity + "." : "")
        + (spec.from().specials() == FloatFormat.Specials.NONE ? "" : " NaN gives " + nan + ".");
  }

  private static String scale(MxSpec spec) {
    return "An element stands for its own number times the scale."
        + " A block of zeros has the scale code 0. A block with an infinity or a NaN has the code 255, and every element 0.\n\n"
        + switch (spec.rule()) {
          case OCP ->
              "**Hazard:** the `ocp` rule clips every sample above %s times the scale. That shrinks a block, whatever the rounding, and the bounds below leave those samples out. `--scale-rule no-clip` clips none."
                  .formatted(Spelling.real(spec.elements().to().largest(), 5));
          case NO_CLIP ->
              "The `no-clip` rule takes the least scale that clips no sample, which may be twice the scale of the `ocp` rule.";
        };
  }
}
