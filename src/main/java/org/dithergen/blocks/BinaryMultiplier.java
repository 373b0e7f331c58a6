package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Limits;

/**
 * A baseline: the exact product of two unsigned operands by shifting and adding, one bit a cycle.
 * Its ports are the multiplier's, with a result of 2W bits.
 */
public final class BinaryMultiplier extends BlockBuilder {
  private final int width;

  /** Describes a multiplier of operands with this many bits, 1..32. */
  public BinaryMultiplier(int width) {
    this.width = Limits.width(width);
  }

  @Override
  Blueprint elaborate() {
    ModuleBuilder m =
        new ModuleBuilder("binary_multiplier")
            .describe("result = x * y exactly, by " + width + " shifts and additions.");
    Receiver in = m.receiver("in");
    Signal x = in.data("x", width);
    Signal y = in.data("y", width);
    Sender out = m.sender("out");
    Register idle = m.register("in_ready", 1).resetTo(1);
    Register done = m.register("out_valid", 1).resetTo(0);
    Signal accept = m.wire("accept", in.fire());
    FrameTimer steps = FrameTimer.place(m, "steps", width, accept);
    idle.next(mux(idle, in.valid().not(), out.fire()));
    done.next(steps.last().or(done.and(out.ready().not())));

    Signal multiplicand = m.register("multiplicand", width).nextWhen(idle, x);
    Register high = m.register("high", width).resetTo(0);
    m.comment("y shifts out at the bottom as the product shifts in.");
    Register low = m.register("low", width).resetTo(0);
    Signal sum =
        m.wire("sum", mux(low.bit(0), high.addGrowing(multiplicand), high.extend(width + 1)));
    Signal moves = m.wire("moves", accept.or(steps.active()));
    high.nextWhen(moves, mux(idle, high.constant(0), sum.high(width)));
    low.nextWhen(moves, mux(idle, y, concat(sum.bit(0), low.high(width - 1))));
    in.ready(idle);
    out.valid(done).data("result", concat(high, low));
    return new Blueprint(m.build(), width + 1, width + 2, List.of());
  }
}
