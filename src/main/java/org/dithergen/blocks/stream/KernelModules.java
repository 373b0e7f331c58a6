package org.dithergen.blocks.stream;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.expr.Drift;
import org.dithergen.expr.Kernel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.StreamSpec;

/**
 * The modules of the operators that are not linear. Each has load, advance, a pulse for each
 * operand and its own pulse. Their counters saturate, and are just large enough that this changes
 * no result.
 */
final class KernelModules {
  private final FrameMaker frame;
  private final ModuleBuilder m;
  private final Signal advance;
  private final List<Signal> pulses = new ArrayList<>();

  private KernelModules(Kernel kernel, String description) {
    frame = new FrameMaker(kernel.operator().word(), description);
    m = frame.m;
    advance =
        m.comment("High where the pulse is used; otherwise nothing moves.").input("advance", 1);
    for (int index = 0; index < kernel.parts().size(); index++) {
      pulses.add(m.comment("This slot's pulse of operand " + index + ".").input(port(index), 1));
    }
  }

  static String port(int operand) {
    return "x" + operand;
  }

  static Module of(Kernel kernel, StreamSpec spec) {
    long slack = Drift.slack(spec, kernel.parts());
    return switch (kernel.operator()) {
      case SUM ->
          new KernelModules(
                  kernel,
                  "A saturating sum, of %s operand(s) less %s: ones that collide wait for an empty slot, and those to subtract for a one."
                      .formatted(kernel.added(), kernel.parts().size() - kernel.added()))
              .sum(kernel.added(), slack);
      case MINIMUM ->
          new KernelModules(kernel, "The smaller of two: follows whichever has had fewer ones.")
              .extreme(false, slack);
      case MAXIMUM ->
          new KernelModules(kernel, "The larger of two: follows whichever has had more ones.")
              .extreme(true, slack);
      case DISTANCE ->
          new KernelModules(
                  kernel,
                  "The size of a difference: sends a one where either operand's lead is the largest yet.")
              .distance(2 * slack);
      case QUOTIENT ->
          new KernelModules(
                  kernel,
                  "x0 / x1, at most 1: sends ones, and x1 moves with each, until x1 has matched the ones of x0.")
              .quotient(slack + 1);
      case ROOT ->
          new KernelModules(
                  kernel,
                  "A square root: after t slots with c ones, it has sent the nearest whole number to sqrt(t*c), as far as one a slot allows.")
              .root(spec.length(), Drift.fromRate(spec, kernel.parts().get(0)));
    };
  }

  /** A register that a load clears. */
  private Register state(String name, String comment, Shape shape) {
    return m.comment(comment).register(name, shape);
  }

  private void step(Register state, Signal next) {
    state.when(frame.load, 0).when(advance, next).otherwiseHold();
  }

  private static Shape holding(long least, long greatest) {
    return least < 0
        ? Shape.signed(Shape.bitsFor(Math.max(-least - 1, greatest)) + 1)
        : Shape.unsigned(Math.max(1, Shape.bitsFor(greatest)));
  }

  /** One more or one less, up to the ends of its shape. */
  private Signal nudged(Signal value, Signal rises, Signal falls, Signal isLeast) {
    Signal bits = value.asUnsigned();
    Signal isGreatest =
        m.wire(
            "is_greatest",
            value.shape().isSigned()
                ? bits.msb().not().and(bits.low(bits.width() - 1).all())
                : bits.all());
    Signal up = m.wire("rises", rises);
    Signal down = m.wire("falls", falls);
    return m.wire(
        "stepped",
        mux(
            up.and(isGreatest.not()).or(down.and(isLeast.not())),
            bits.add(concat(down.repeat(bits.width() - 1), m.constant(1, 1))),
            bits));
  }

  private Module sum(int added, long slack) {
    Signal a = pulses.get(0);
    if (pulses.size() == 2) {
      // A difference is the complement of the sum of 1-a and b.
      Signal first = added == 2 ? a : a.not();
      Register waiting =
          state(
              added == 2 ? "waiting" : "debt",
              added == 2
                  ? "Ones that collided, and are still to be sent."
                  : "Ones of x1 that no one of x0 has cancelled yet.",
              holding(0, slack));
      Signal empty = m.wire("is_empty", waiting.eq(0));
      Signal either = m.wire("either", first.or(pulses.get(1)));
      step(waiting, nudged(waiting, first.and(pulses.get(1)), either.not(), empty));
      Signal sent = either.or(empty.not());
      return frame.finish(added == 2 ? sent : sent.not());
    }
    Register balance =
        state(
            "balance",
            "The sum of the ones so far, less those that were sent.",
            holding(added < pulses.size() ? -slack : 0, added > 1 ? slack : 0));
    int bits = Math.max(balance.width(), Shape.bitsFor(pulses.size())) + 2;
    Signal up = m.wire("up", AdderTrees.ones(m, "up", pulses.subList(0, added)));
    Signal down = m.wire("down", AdderTrees.ones(m, "down", pulses.subList(added, pulses.size())));
    Signal due =
        m.wire(
            "due",
            balance
                .extend(bits)
                .asSigned()
                .add(up.extend(bits).asSigned())
                .subtract(down.extend(bits).asSigned()));
    Signal sends = m.wire("sends", due.gt(0));
    Signal left = m.wire("left", due.subtract(sends.extend(bits).asSigned()));
    step(balance, m.wire("kept", left.saturate(balance.shape())));
    return frame.finish(sends);
  }

  private Module extreme(boolean larger, long slack) {
    Signal a = pulses.get(0);
    Signal b = pulses.get(1);
    Register lead =
        state(
            "lead",
            "How many more ones x0 has had than x1.",
            holding(-Math.max(1, slack), Math.max(1, slack)));
    Signal least = m.wire("is_least", lead.msb().and(lead.low(lead.width() - 1).eq(0)));
    step(lead, nudged(lead, a.and(b.not()), b.and(a.not()), least).asSigned());
    Signal level = m.wire("level", lead.eq(0));
    return frame.finish(
        larger
            ? mux(level, a.or(b), mux(lead.msb(), b, a))
            : mux(level, a.and(b), mux(lead.msb(), a, b)));
  }

  private Module distance(long most) {
    List<Register> gaps = new ArrayList<>();
    List<Signal> gains = new ArrayList<>();
    for (int side = 0; side < 2; side++) {
      gaps.add(
          state(
              "gap" + side,
              "How far the lead of x" + side + " is below the ones that were sent.",
              holding(0, Math.max(2, most))));
      gains.add(m.wire("gains" + side, pulses.get(side).and(pulses.get(1 - side).not())));
    }
    Signal sends =
        m.wire(
            "sends", gains.get(0).and(gaps.get(0).eq(0)).or(gains.get(1).and(gaps.get(1).eq(0))));
    m.comment("One side's gain widens the other's gap by 1, and by 1 more if it is sent.");
    Signal widening =
        m.wire("widening", concat(sends, sends.not()).extend(gaps.get(0).width() + 1));
    for (int side = 0; side < 2; side++) {
      Signal gap = gaps.get(side);
      Signal wider = m.wire("wider" + side, gap.extend(gap.width() + 1).add(widening));
      step(
          gaps.get(side),
          m.wire(
              "stepped" + side,
              mux(
                  gains.get(1 - side),
                  wider.low(gap.width()).or(wider.msb().repeat(gap.width())),
                  gap.subtract(gains.get(side).and(gap.any()).extend(gap.width())))));
    }
    return frame.finish(sends);
  }

  private Module quotient(long most) {
    Signal a = pulses.get(0);
    Signal b = pulses.get(1);
    Register owed = state("owed", "Ones of x0 that x1 has not matched yet.", holding(0, most));
    Signal matched = m.wire("is_matched", owed.eq(0));
    step(owed, nudged(owed, a.and(b.not()), b.and(a.not()), matched));
    return frame.finish(a.or(matched.not()));
  }

  /** The excess t*c - k^2 - k stays below N*(3*drift + 1), and above -2N - 2. */
  private Module root(int length, double drift) {
    Signal a = pulses.get(0);
    Register before =
        state(
            "slots",
            "t - 1: how many slots have used it before this one.",
            holding(0, length - 1L));
    Register ones = state("ones", "c: the operand's ones in those slots.", before.shape());
    Register sent = state("sent", "k: the ones that it has sent.", before.shape());
    long most = (long) Math.min((double) length * length, Math.ceil(length * (3 * drift + 1)));
    Register excess =
        state(
            "excess",
            "t*c - k^2 - k - 1 after the last slot, whose sign says whether a one is due.",
            holding(-2L * length - 4, most + 2L * length + 2));
    int bits = excess.width();
    m.comment("A slot adds c to t*c, and a one adds t besides.");
    Signal growth =
        m.wire(
                "growth",
                concat(ones, a).addGrowing(concat(before.and(a.repeat(before.width())), a)))
            .high(before.width() + 1);
    Signal grown = m.wire("grown", excess.asUnsigned().add(growth.extend(bits)));
    Signal sends = m.wire("sends", grown.msb().not());
    m.comment("A one that is sent adds 2k + 2 to k^2 + k; ~k is -k - 1.");
    Signal cost =
        m.wire(
            "cost", concat(sent.extend(bits - 1).not(), m.constant(1, 0)).and(sends.repeat(bits)));
    excess
        .when(frame.load, m.wire("MINUS_ONE", excess.constant(-1)))
        .when(advance, grown.add(cost).asSigned())
        .otherwiseHold();
    step(before, before.add(1));
    step(ones, ones.add(a.extend(ones.width())));
    step(sent, sent.add(sends.extend(sent.width())));
    return frame.finish(sends);
  }
}
