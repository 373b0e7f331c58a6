package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Precision;
import org.dithergen.spec.StreamSpec;

/**
 * Works out what a dither frame needs to know of its operand: the branch, the number n of leading
 * slots as whole + extra, and δ, which is a quotient.
 */
final class DeltaDivider {
  static final List<String> OUTPUTS = List.of("whole", "extra", "high", "delta");

  private DeltaDivider() {}

  /** The bits of δ that can be 1. At least half the slots are trials, so δ &lt; 1/⌈N/2⌉. */
  static int steps(StreamSpec spec) {
    int bits = Precision.deltaBits(spec.width(), spec.length());
    return bits == 0 ? 0 : bits - (Shape.bitsFor((spec.length() + 1) / 2) - 1);
  }

  /**
   * The division to be done.
   *
   * @param dividend δ times the number of trials, with as many fraction bits as δ has
   * @param lastTrial the number of trials less one
   */
  record Problem(Signal whole, Signal extra, Signal high, Signal dividend, Signal lastTrial) {
    static Problem of(ModuleBuilder m, Signal x, int length) {
      Scaled scaled = Scaled.of(m, "x", x, length);
      Signal fraction = scaled.fraction();
      // For an even N, both branches give the same frame at exactly one half.
      Signal high = length % 2 == 0 ? x.msb() : m.wire("above_half", x.gt(1L << (x.width() - 1)));
      m.comment("How far N*x is from n, which is its floor below one half and its ceiling above.");
      Signal excess = m.wire("excess", mux(high, fraction.negate(), fraction));
      Signal whole = scaled.whole();
      Signal rest =
          Integer.bitCount(length) == 1 ? whole.not() : whole.constant(length - 1L).subtract(whole);
      int padding = Precision.deltaBits(x.width(), length) - excess.width();
      return new Problem(
          whole,
          high.and(fraction.any()),
          high,
          concat(excess, m.constant(padding, 0)),
          mux(high, whole, rest));
    }

    /** The remainder before the first of this many steps. */
    Signal firstRemainder(int steps) {
      return dividend.high(dividend.width() - steps).extend(lastTrial.width());
    }
  }

  /** One step of restoring division: the new remainder above the new quotient bit. */
  static Signal step(ModuleBuilder m, Signal remainder, Signal nextBit, Signal negatedDivisor) {
    Signal shifted = concat(remainder, nextBit);
    Signal trial = m.wire("trial", shifted.addGrowing(concat(m.constant(1, 1), negatedDivisor)));
    Signal fits = trial.msb();
    return concat(mux(fits, trial.low(remainder.width()), shifted.low(remainder.width())), fits);
  }

  /** Ports: load, step, x, and {@link #OUTPUTS}, which are ready after {@link #steps} steps. */
  static Module serial(StreamSpec spec) {
    int steps = steps(spec);
    ModuleBuilder m =
        new ModuleBuilder("divider")
            .describe(
                "Prepares a dither frame: n = whole + extra, the branch, and delta = |N*x - n| /"
                    + " (high ? n : N - n), by restoring division in "
                    + steps
                    + " steps.");
    Signal load = m.input("load", 1);
    Signal moves = load.or(m.input("step", 1));
    Problem problem = Problem.of(m, m.input("x", spec.width()), spec.length());
    int bits = problem.whole().width();
    m.output("whole", m.register("whole", bits).nextWhen(load, problem.whole()));
    m.output("extra", m.register("extra", 1).nextWhen(load, problem.extra()));
    m.output("high", m.register("high", 1).nextWhen(load, problem.high()));
    m.comment("Minus the number of slots that are random.");
    Signal divisor = m.register("divisor_negated", bits).nextWhen(load, problem.lastTrial().not());
    Register remainder = m.register("remainder", bits);
    m.comment("The dividend shifts out at the top as the quotient shifts in.");
    Register delta = m.register("delta", steps);
    Signal next = step(m, remainder, delta.msb(), divisor);
    remainder.nextWhen(moves, mux(load, problem.firstRemainder(steps), next.high(bits)));
    delta.nextWhen(
        moves, mux(load, problem.dividend().low(steps), concat(delta.low(steps - 1), next.bit(0))));
    m.output("delta", delta);
    return m.build();
  }

  /** The outputs for an operand that is known now, and so needs no divider. */
  static Map<String, Signal> constant(ModuleBuilder m, long code, StreamSpec spec) {
    Problem problem = Problem.of(m, m.constant(spec.width(), code), spec.length());
    int steps = steps(spec);
    Signal remainder = problem.firstRemainder(steps);
    List<Signal> quotient = new ArrayList<>();
    for (int bit = steps - 1; bit >= 0; bit--) {
      Signal next = step(m, remainder, problem.dividend().bit(bit), problem.lastTrial().not());
      remainder = next.high(remainder.width());
      quotient.add(next.bit(0));
    }
    List<Signal> values =
        List.of(problem.whole(), problem.extra(), problem.high(), concat(quotient));
    Map<String, Signal> outputs = new LinkedHashMap<>();
    OUTPUTS.forEach(name -> outputs.put(name, values.get(outputs.size())));
    return outputs;
  }
}
