package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.concat;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.StreamSpec;

/**
 * The modules that make frames whose ones lie all over them: evenly, at random, or as Sobol's do.
 */
final class SpreadFrames {
  private static final int TERMS_A_LINE = 10;

  private SpreadFrames() {}

  /** Ports: load, x, random. */
  static Module bernoulli(int width) {
    FrameMaker frame =
        new FrameMaker(
            "bernoulli", "Independent pulses: x plus a fresh uniform word carries with chance x.");
    Signal chance = frame.held("chance", frame.operand(width));
    return frame.finish(frame.m.wire("trial", chance.addGrowing(frame.perSlot(width))).msb());
  }

  /** Ports: load, x, start_phase, and if paced, advance. */
  static Module accumulator(int width, boolean paced) {
    FrameMaker frame =
        new FrameMaker(
            "spread",
            "A spread frame: pulses whenever a phase accumulator wraps, which spaces the ones as evenly as slots allow.");
    Signal step = frame.held("step", frame.operand(width));
    Register phase = frame.m.register("phase", width);
    Signal sum = frame.m.wire("sum", phase.addGrowing(step));
    turn(frame, phase, sum.low(width), paced);
    return frame.finish(sum.msb());
  }

  /** Ports: load, count, start_phase, and if paced, advance. */
  static Module spreader(int length, boolean paced) {
    FrameMaker frame =
        new FrameMaker(
            "spreader",
            "The spreading-permutation counter: an accumulator modulo "
                + length
                + " that adds count, and so wraps in exactly that many slots, evenly spaced.");
    ModuleBuilder m = frame.m;
    int bits = Precision.indexBits(length);
    Signal step = frame.held("step", frame.count(length));
    Register phase = m.register("phase", bits);
    if (Integer.bitCount(length) == 1) {
      Signal sum = m.wire("sum", phase.addGrowing(step.low(bits)));
      turn(frame, phase, sum.low(bits), paced);
      return frame.finish(sum.msb().or(step.msb()));
    }
    ModuloCounter.Sum sum = ModuloCounter.add(m, "phase", phase, step, length);
    turn(frame, phase, sum.value(), paced);
    return frame.finish(sum.wraps());
  }

  private static void turn(FrameMaker frame, Register phase, Signal next, boolean paced) {
    ModuleBuilder m = frame.m;
    Signal advance =
        m.comment("High where the pulse is used; otherwise it waits.")
            .input("advance", paced ? 1 : 0);
    Signal start =
        m.comment("The accumulator's first value. Unsigned.").input("start_phase", phase.width());
    if (paced) {
      phase.when(frame.load, start).when(advance, next).otherwiseHold();
    } else {
      phase.when(frame.load, start).otherwise(next);
    }
  }

  /** Ports: load, slot, x, shift. */
  static Module sobol(StreamSpec spec, Format dimension) {
    int number = dimension == Format.UNARY ? 1 : 2;
    FrameMaker frame =
        new FrameMaker(
            "sobol" + number,
            "Pulses where x plus the digitally shifted point of Sobol dimension "
                + number
                + " carries.");
    ModuleBuilder m = frame.m;
    Signal slot =
        m.comment("The slot's number. Unsigned.").input("slot", Precision.indexBits(spec.length()));
    Signal x = frame.operand(spec.width());
    Signal shift = m.comment("Uniform bits, one word for each frame.").input("shift", spec.width());
    int moving = Math.min(spec.width(), slot.width());
    List<Signal> digits = new ArrayList<>(List.of(slot.low(0)));
    for (int digit = 0; digit < moving; digit++) {
      digits.add(number == 2 ? pascalDigit(m, slot, digit) : slot.bit(digit));
    }
    int still = spec.width() - moving;
    Signal carry = m.constant(1, 0);
    if (still > 0) {
      m.comment("The low bits of the point are the same in every slot, so they are added once.");
      Signal low = m.wire("low_sum", x.low(still).addGrowing(shift.low(still)));
      carry = frame.held("low_carry", low.msb());
    }
    Signal point =
        m.wire("point", concat(digits).xor(frame.held("shift_held", shift.high(moving))));
    Signal chance = frame.held("x_held", x.high(moving));
    return frame.finish(
        m.wire("trial", concat(chance, carry).addGrowing(concat(point, carry.constant(1)))).msb());
  }

  /** The second dimension's generator matrix is Pascal's triangle modulo 2. */
  private static Signal pascalDigit(ModuleBuilder m, Signal slot, int digit) {
    Signal sum = slot.bit(digit);
    int terms = 1;
    for (int k = digit + 1; k < slot.width(); k++) {
      if ((k & digit) == digit) {
        sum =
            (terms++ == TERMS_A_LINE ? m.wire("digit" + digit + "_low", sum) : sum)
                .xor(slot.bit(k));
      }
    }
    return m.wire("digit" + digit, sum);
  }
}
