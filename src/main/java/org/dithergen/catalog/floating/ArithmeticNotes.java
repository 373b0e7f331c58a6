package org.dithergen.catalog.floating;

import java.util.Optional;
import org.dithergen.blocks.numeric.Ports;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.ScaleFormat;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.StochasticMode;
import org.dithergen.text.Spelling;

/** What a datasheet says of the arithmetic before a rounding. */
final class ArithmeticNotes {
  private ArithmeticNotes() {}

  /** Paragraphs; none where there is no arithmetic. */
  static String of(Conversion conversion) {
    Arithmetic arithmetic = conversion.arithmetic();
    String exact =
        "The *sample* is `%s`, worked out exactly. It is rounded once. "
            .formatted(Ports.formula(arithmetic));
    return switch (arithmetic.kind()) {
      case NONE -> "";
      case SCALING -> exact + "A scale that is NaN makes it NaN.";
      case SUM, MULTIPLY_ADD, DOT ->
          exact
              + "A sum of 0 is negative only if every term is. A NaN, 0 times infinity, and infinities that cancel all make it a positive NaN.\n\n"
              + (arithmetic.scale().equals(Optional.of(ScaleFormat.E4M3))
                  ? "The two tensors' factors are not in the block. Give `c` times both, and divide the result by both.\n\n"
                  : "")
              + leastUpdate(conversion);
      case RESCALING ->
          exact
              + "Then `zero` is added, and the result is held to its range. "
              + "With 31 bits of multiplier and `--scheme nearest`, that is TensorFlow Lite's single rounding: give its multiplier, and 31 less its shift.";
    };
  }

  private static String leastUpdate(Conversion conversion) {
    Decision decision = conversion.decision();
    if (decision.fractionBits() == 0 || (decision.scheme().isRandom() && decision.cutBits() == 0)) {
      return "**The least update.** No term is too small to be seen, whatever it is added to.";
    }
    if (!decision.scheme().canRoundAway()) {
      return "**The least update.** A term below one step is lost if it makes a number's size greater, and takes a whole step if it makes it less.";
    }
    boolean drops = decision.scheme().isRandom() && decision.mode() == StochasticMode.A;
    int exponent = decision.scheme().isRandom() ? -decision.randomBits() - (drops ? 0 : 1) : -1;
    int precision = conversion.to().format().precision();
    return "**The least update.** Added to a normal number of the results' format, a term below 2^%s of a step is lost%s. That is between 2^%s and 2^%s of that number; beside 1 it is %s. %s"
        .formatted(
            exponent,
            drops
                ? " if it makes the size greater, and counts as that much if it makes it less"
                : "",
            exponent - precision,
            exponent - precision + 1,
            Spelling.real(Math.scalb(conversion.to().format().step(1), exponent), 3),
            decision.scheme().isRandom()
                ? "A larger one is seen in the mean. Each further bit of `--random-bits` halves this."
                : "A random scheme sees far smaller ones.");
  }
}
