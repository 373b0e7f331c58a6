package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.stream.FrameTimer;
import org.dithergen.blocks.stream.StreamPorts;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Seeding;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;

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
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m =
        new ModuleBuilder("binary_multiplier")
            .describe("result = x * y exactly, by " + width + " shifts and additions.");
    Receiver in = m.receiver("in");
    Signal x = StreamPorts.operand(m, in, "x", "The first factor.", width, Polarity.UNIPOLAR);
    Signal y = StreamPorts.operand(m, in, "y", "The second factor.", width, Polarity.UNIPOLAR);
    Sender out = m.sender("out");
    m.section("Handshakes");
    Register idle = m.register("idle", 1).resetTo(1);
    Register done = m.register("out_valid", 1).resetTo(0);
    Signal accept = m.wire("accept", in.fire());
    FrameTimer steps = FrameTimer.place(m, "steps", width, accept);
    idle.next(m.wire("result_taken", out.fire()).or(idle.and(accept.not())));
    in.ready(idle);
    done.next(steps.last().or(done.and(out.ready().not())));

    m.section("Shift and add");
    Signal multiplicand = m.register("multiplicand", width).nextWhen(idle, x);
    Register high = m.register("high", width).resetTo(0);
    m.comment("y shifts out at the bottom as the product shifts in.");
    Register low = m.register("low", width).resetTo(0);
    Signal sum =
        m.wire("sum", mux(low.bit(0), high.addGrowing(multiplicand), high.extend(width + 1)));
    Signal enable = m.wire("enable", accept.or(steps.active()));
    high.nextWhen(enable, mux(idle, high.constant(0), sum.high(width)));
    low.nextWhen(enable, mux(idle, y, concat(sum.bit(0), low.high(width - 1))));
    m.comment("The exact product. Unsigned: result / 2^" + 2 * width + ".");
    out.valid(done).data("result", concat(high, low));
    return new Blueprint(m.build(), width + 1, width + 2, List.of());
  }
}
