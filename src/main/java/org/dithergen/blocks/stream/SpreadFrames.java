package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.concat;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/**
 * The modules that make frames whose ones lie all over them: evenly, at random, or as Sobol's do.
 */
final class SpreadFrames {
  private static final int TERMS_A_LINE = 10;

  private SpreadFrames() {}

  /** Ports: load, x, random. */
  static Module bernoulli(int width, Slots slots) {
    FrameMaker frame =
        new FrameMaker(
            "bernoulli",
            "Independent pulses: x plus a fresh uniform word carries with chance x.",
            slots);
    Signal chance = frame.held("chance", frame.operand(width));
    Signal words = frame.perSlot(width);
    return frame.finish(
        frame.eachSlot(
            slot ->
                frame
                    .m
                    .wire(frame.name("trial", slot), chance.addGrowing(frame.at(words, slot)))
                    .msb()));
  }

  /** Ports: load, x, start_phase, and if waitsForUse, advance. */
  static Module accumulator(int width, Slots slots, boolean waitsForUse) {
    FrameMaker frame =
        new FrameMaker(
            "spread",
            "A spread frame: pulses whenever a phase accumulator wraps, which spaces the ones as evenly as slots allow.",
            slots);
    if (slots.perCycle() > 1) {
      return leaping(frame, frame.operand(width), width);
    }
    Signal step = frame.held("step", frame.operand(width));
    Register phase = frame.m.register("phase", width);
    Signal sum = frame.m.wire("sum", phase.addGrowing(step));
    turn(frame, phase, sum.low(width), waitsForUse);
    return frame.finish(sum.msb());
  }

  /** Ports: load, count, start_phase, and if waitsForUse, advance. */
  static Module spreader(Slots slots, boolean waitsForUse) {
    int length = slots.length();
    FrameMaker frame =
        new FrameMaker(
            "spreader",
            "The spreading-permutation counter: an accumulator modulo "
                + length
                + " that adds count, and so wraps in exactly that many slots, evenly spaced.",
            slots);
    ModuleBuilder m = frame.m;
    int bits = Precision.indexBits(length);
    if (slots.perCycle() > 1 && Integer.bitCount(length) == 1) {
      return leaping(frame, frame.count(length), bits);
    }
    Signal step = frame.held("step", frame.count(length));
    Register phase = m.register("phase", bits);
    if (Integer.bitCount(length) == 1) {
      Signal sum = m.wire("sum", phase.addGrowing(step.low(bits)));
      turn(frame, phase, sum.low(bits), waitsForUse);
      return frame.finish(sum.msb().or(step.msb()));
    }
    List<ModuloCounter.Sum> sums = new ArrayList<>();
    for (Signal before = phase;
        sums.size() < slots.perCycle();
        before = sums.get(sums.size() - 1).value()) {
      String name = frame.name("phase", sums.size());
      sums.add(
          ModuloCounter.add(m, name, sums.isEmpty() ? before : m.wire(name, before), step, length));
    }
    turn(frame, phase, sums.get(sums.size() - 1).value(), waitsForUse);
    return frame.finish(frame.eachSlot(slot -> sums.get(slot).wraps()));
  }

  /**
   * An accumulator that goes several slots a cycle. A slot wraps at most once, so one more bit of
   * each multiple of the step tells which do.
   */
  private static Module leaping(FrameMaker frame, Signal step, int bits) {
    ModuleBuilder m = frame.m;
    Register phase = m.register("phase", bits);
    List<Signal> multiples = new ArrayList<>(List.of(step.extend(bits + 1)));
    List<Signal> held = new ArrayList<>();
    List<Signal> sums = new ArrayList<>();
    for (int times = 1; times <= frame.slots.perCycle(); times++) {
      boolean even = times % 2 == 0;
      if (times > 1) {
        multiples.add(
            m.wire(
                "given_times" + times,
                even
                    ? multiples.get(times / 2 - 1).shiftLeft(1)
                    : multiples.get(times - 2).add(multiples.get(0))));
      }
      String name = "step_times" + times;
      held.add(
          even
              ? m.wire(name, held.get(times / 2 - 1).shiftLeft(1))
              : frame.held(name, multiples.get(times - 1)));
      sums.add(m.wire("sum" + times, phase.extend(bits + 1).add(held.get(times - 1))));
    }
    turn(frame, phase, sums.get(sums.size() - 1).low(bits), false);
    return frame.finish(
        frame.eachSlot(
            slot ->
                slot == 0
                    ? sums.get(0).msb()
                    : sums.get(slot).msb().xor(sums.get(slot - 1).msb())));
  }

  private static void turn(FrameMaker frame, Register phase, Signal next, boolean waitsForUse) {
    ModuleBuilder m = frame.m;
    Signal advance =
        m.comment("High where the pulse is used; otherwise it waits.")
            .input("advance", waitsForUse ? 1 : 0);
    Signal start =
        m.comment("The accumulator's first value. Unsigned.").input("start_phase", phase.width());
    if (waitsForUse) {
      phase.when(frame.load, start).when(advance, next).otherwiseHold();
    } else {
      phase.when(frame.load, start).otherwise(next);
    }
  }

  /** Ports: load, slot, x, shift. */
  static Module sobol(StreamSpec spec, Slots slots, Format dimension) {
    int number = dimension == Format.UNARY ? 1 : 2;
    FrameMaker frame =
        new FrameMaker(
            "sobol" + number,
            "Pulses where x plus the digitally shifted point of Sobol dimension "
                + number
                + " carries.",
            slots);
    ModuleBuilder m = frame.m;
    Signal cycle =
        m.comment("The " + (slots.perCycle() == 1 ? "slot" : "cycle") + "'s number. Unsigned.")
            .input("slot", Precision.indexBits(slots.cycles()));
    Signal x = frame.operand(spec.width());
    Signal shift = m.comment("Uniform bits, one word for each frame.").input("shift", spec.width());
    int moving = Math.min(spec.width(), Precision.indexBits(spec.length()));
    int still = spec.width() - moving;
    Signal carry = m.constant(1, 0);
    if (still > 0) {
      m.comment("The low bits of the point are the same in every slot, so they are added once.");
      Signal low = m.wire("low_sum", x.low(still).addGrowing(shift.low(still)));
      carry = frame.held("low_carry", low.msb());
    }
    Signal shifted = frame.held("shift_held", shift.high(moving));
    Signal chance = m.wire("chance", concat(frame.held("x_held", x.high(moving)), carry));
    Signal first = concat(cycle, m.constant(slots.leastLog2(), 0));
    List<Signal> digits = new ArrayList<>(List.of(first.low(0)));
    for (int digit = 0; digit < moving; digit++) {
      digits.add(number == 2 ? pascalDigit(m, first, digit) : first.bit(digit));
    }
    Signal point = m.wire("point", concat(digits).xor(shifted));
    return frame.finish(
        frame.eachSlot(
            slot -> {
              Signal own =
                  point.xor(
                      Constants.named(m, "point" + slot, "", point, point(number, slot, moving)));
              return m.wire(
                      frame.name("trial", slot), chance.addGrowing(concat(own, m.constant(1, 1))))
                  .msb();
            }));
  }

  /** A slot's point. Points add bit by bit, as the bits of their slots do. */
  private static long point(int dimension, int slot, int digits) {
    long point = 0;
    for (int digit = 0; digit < digits; digit++) {
      point <<= 1;
      for (int k = digit; k < Integer.SIZE; k++) {
        point ^= (dimension == 2 ? (k & digit) == digit : k == digit) ? slot >> k & 1 : 0;
      }
    }
    return point;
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
