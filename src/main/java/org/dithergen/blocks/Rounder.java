package org.dithergen.blocks;

import java.util.List;
import java.util.Locale;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.RounderSpec;

/**
 * One sample a cycle in (in_valid, in_ready, x), and out its value rounded to k bits and saturated
 * (out_valid, out_ready, result). Blocks of N samples are counted from the reset.
 */
public final class Rounder extends BlockBuilder {
  private final RounderSpec spec;

  /** Describes a rounder. */
  public Rounder(RounderSpec spec) {
    this.spec = spec;
  }

  @Override
  Blueprint elaborate() {
    ModuleBuilder m =
        new ModuleBuilder("rounder")
            .describe(
                "Rounds x / 2^%s to %s bits, saturating. Scheme: %s, in blocks of %s samples."
                    .formatted(
                        spec.fractionBits(),
                        spec.bits(),
                        spec.scheme().name().toLowerCase(Locale.ROOT),
                        spec.length()));
    Receiver in = m.receiver("in");
    Signal x = in.data("x", new Shape(spec.width(), spec.signed()));
    Sender out = m.sender("out");
    Register valid = m.register("out_valid", 1).resetTo(0);
    Signal moves = m.wire("moves", valid.not().or(out.ready()));
    in.ready(moves);
    Randomness random = new Randomness(m, spec.entropy(), spec.seed(), spec.lfsrBits());
    Signal rounded =
        Rounders.inBlocks(m, random, "x", 0, spec, x, m.wire("accept", in.fire()), moves);
    Signal arrives = Delays.flag(m, "valid", in.valid(), Rounders.depth(spec), moves);
    out.valid(valid.nextWhen(moves, arrives));
    out.data(
        "result",
        m.register("result", rounded.shape()).resetTo(0).nextWhen(moves.and(arrives), rounded));
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), Rounders.depth(spec) + 1, 1, draws);
  }
}
