package org.dithergen.blocks.filter;

import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.LengthPort;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.PulseFilter;
import org.dithergen.spec.Slots;

/** One lane of a filter on pulses: a phase that wraps up or down, and a counter of those pulses. */
final class PulseLane {
  private PulseLane() {}

  /** The cycles from a slot to the one in which its phase is used. */
  static int toPhase(Slots slots) {
    return slots.perCycle() == 1 ? 1 : new Products(slots.leastLog2() + 1).latency() + 1;
  }

  static Module of(PulseFilter design) {
    Slots slots = design.slots();
    boolean independent = design.spec().scheme().hasIndependentPulses();
    ModuleBuilder m =
        new ModuleBuilder("lane")
            .describe(
                "Each slot adds the sample to a phase, or subtracts it. A wrap is a pulse of +1 or -1, and count sums those.");
    Signal begins = m.comment("Loads the phase.").input("begins", independent ? 0 : 1);
    Signal clears = m.comment("Holds the count at 0.").input("clears", 1);
    Signal start =
        m.comment(
                independent
                    ? "The phase: uniform bits, fresh in each cycle."
                    : "The phase's first value. Unsigned.")
            .input("draw", design.phaseBits());
    Signal x =
        m.comment("The term's sample. Two's complement.")
            .input("x", Shape.signed(design.filter().width()));
    Signal count =
        m.comment("How many slots of this cycle add it. Unsigned.")
            .input("slots", slots.leastLog2() + 1);
    Signal negative = m.comment("They subtract it instead.").input("negative", 1);
    Signal halvings = LengthPort.passedOn(m, slots);

    Signal always = m.constant(1, 1);
    int delay = toPhase(slots) - 1;
    Products products = new Products(count.width());
    AdderTrees.Carried product =
        delay == 0
            ? new AdderTrees.Carried(x, m.constant(1, 0))
            : products.of(m, "product", x, products.digits(m, "digits", count), always);
    Signal adds = Delays.flag(m, "adds", count.any(), delay, always);
    Signal inverts = Delays.flag(m, "inverts", negative, delay, always);
    Signal size = product.sum().low(x.width() + slots.leastLog2());
    m.comment("What this cycle adds is step + step_carry.");
    Signal step = m.delay("step", mux(adds, size, 0).xor(inverts.repeat(size.width())));
    Signal carry = m.delay("step_carry", adds.and(product.carry()).xor(inverts));

    int bits = design.phaseBits();
    Signal phase = independent ? start : m.register("phase", bits);
    Signal sum = m.wire("phase_sum", phase.addGrowing(step.low(bits)).add(carry.extend(bits + 1)));
    if (phase instanceof Register kept) {
      kept.when(begins, start).otherwise(sum.low(bits));
    }
    m.comment("The cycle's pulses are whole + wraps.");
    Signal whole = m.delay("whole", step.high(step.width() - bits).asSigned());
    Signal wraps = m.delay("wraps", sum.msb());

    Register total = m.register("count", Shape.signed(design.countBits()));
    Signal up = wraps.extend(total.width()).asSigned();
    Signal next = total.add(whole.extend(total.width())).add(up);
    if (slots.lengthPort()) {
      int few = whole.width() + 1;
      Signal pulses = m.wire("pulses", whole.extend(few).add(wraps.extend(few).asSigned()));
      next = total.add(m.delay("weighed", pulses.extend(total.width()).shiftLeft(halvings)));
    }
    total.resetTo(0).when(clears, 0).otherwise(next);
    m.comment("The sum so far. Two's complement.").output("count", total);
    return m.build();
  }
}
