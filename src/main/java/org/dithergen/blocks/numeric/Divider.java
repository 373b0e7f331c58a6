package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;

/** Long division by a short significand, a digit of the quotient in each step. */
final class Divider {
  private final ModuleBuilder m;
  private final Pipeline pipeline;

  /** The bits of the divisor's significand. */
  private final int width;

  /** Whether the divisor never changes, so that a step is only a few gates. */
  private final boolean constant;

  /** Is given what ends a step's names, and a value that is one bit wider than the divisor. */
  private final BiFunction<String, Signal, Trial> trial;

  /** Whether the divisor goes into a value, and if so what is left. */
  private record Trial(Signal fits, Signal left) {}

  private Divider(
      ModuleBuilder m,
      Pipeline pipeline,
      int width,
      boolean constant,
      BiFunction<String, Signal, Trial> trial) {
    this.m = m;
    this.pipeline = pipeline;
    this.width = width;
    this.constant = constant;
    this.trial = trial;
  }

  /** Given the divisor's bits behind its leading 1, each inverted, so that an adder subtracts. */
  static Divider by(ModuleBuilder m, Pipeline pipeline, Signal inverted) {
    int width = inverted.width() + 1;
    Signal top =
        Constants.named(
            m, "top_inverted", "A 0 and the divisor's leading 1, inverted.", m.constant(2, 0), 2);
    return new Divider(
        m,
        pipeline,
        width,
        false,
        (suffix, value) -> {
          Signal complement = m.wire("complement" + suffix, concat(top, inverted));
          m.comment("Less the divisor, under a 1 if nothing is borrowed.");
          Signal less = m.wire("less" + suffix, value.addGrowing(complement).add(1));
          return new Trial(less.msb(), less.low(width));
        });
  }

  static Divider by(ModuleBuilder m, Pipeline pipeline, long significand) {
    int width = Shape.bitsFor(significand);
    Signal divisor =
        Constants.named(
            m, "divisor", "The significand to divide by.", m.constant(width, 0), significand);
    return new Divider(
        m,
        pipeline,
        width,
        true,
        (suffix, value) ->
            new Trial(
                Comparisons.atLeast(m, "fits" + suffix, value, significand),
                value.low(width).subtract(divisor)));
  }

  /** The bits of a dividend that matter, of which the lowest is the OR of all from there down. */
  static int dividendBits(int divisorBits, int quotientBits) {
    return divisorBits + quotientBits + 1;
  }

  /**
   * The normalised quotient: so many bits, and a last one that says whether there are more.
   *
   * @param narrowing is given the quotient's exponent early, so that few bits wait for the digits
   */
  Unrounded divide(Unrounded x, Exponent divisor, UnaryOperator<Exponent> narrowing, int bits) {
    m.section("Make the quotient's first digit a 1");
    Signal significand =
        Window.fit(x.significand(), Math.max(width, x.significand().width()), false);
    Signal nonzero = m.wire("nonzero", significand.msb());
    Signal top = m.wire("undoubled", significand.high(width).extend(width + 1));
    Signal enough = trial.apply("_undoubled", top).fits;
    Signal doubles =
        m.comment("The divisor's significand is the greater, so the dividend is doubled.")
            .wire("doubles", enough.not());
    Exponent difference = x.exponent().minus(m, divisor);
    cut(!constant);
    Exponent exponent = narrowing.apply(difference.lowered(m, doubles));
    Signal wide = significand.extend(significand.width() + 1);
    Signal dividend = m.wire("dividend", mux(doubles, wide.shiftLeft(1), wide));
    Signal first = dividend.high(width + 1);
    Signal remainder =
        m.wire("remainder0", mux(nonzero, trial.apply("0", first).left, first.low(width)));
    Signal rest = m.wire("rest0", dividend.low(dividend.width() - width - 1));
    Signal digits = nonzero;
    pipeline.cut();
    m.section("Divide, a digit in each step");
    for (int step = 1; step < bits; step++) {
      Signal next = rest.width() > 0 ? rest.msb() : m.constant(1, 0);
      Signal partial = m.wire("partial" + step, concat(remainder, next));
      rest = m.wire("rest" + step, rest.low(Math.max(0, rest.width() - 1)));
      Trial attempt = trial.apply(String.valueOf(step), partial);
      digits = m.wire("digits" + step, concat(digits, attempt.fits));
      remainder = m.wire("remainder" + step, mux(attempt.fits, attempt.left, partial.low(width)));
      cut(step == bits - 1 || (!constant && step % 2 == 0));
    }
    Signal more = m.wire("goes_on", remainder.any().or(rest.any()));
    return x.with(m.wire("quotient", concat(digits, more))).with(exponent);
  }

  private void cut(boolean usual) {
    if (usual) {
      pipeline.cut();
    } else {
      pipeline.spareCut();
    }
  }
}
