package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Locale;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.rounding.BlockPosition;
import org.dithergen.blocks.rounding.RoundingUnit;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Generator;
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
    m.comment("The sample. " + RoundingUnit.sampleFormat(spec, "x"));
    Signal x = in.data("x", new Shape(spec.width(), spec.signed()));
    Sender out = m.sender("out");
    Register valid = m.register("out_valid", 1).resetTo(0);
    m.comment("The whole pipeline stands still while a result waits.");
    Signal enable = m.wire("enable", valid.not().or(out.ready()));
    in.ready(enable);
    Signal accept = m.wire("accept", in.fire());

    m.section("The sample's place in its block");
    Randomness random = new Randomness(m, spec.entropy(), spec.seed(), spec.lfsrBits());
    ModuloCounter position = BlockPosition.of(m, spec, accept);
    Signal offset = offset(m, random, accept, position.last());
    Signal word =
        random.stream("sample", Generator.Rate.PULSE, 0, accept, 0, 1)
            .take("random", spec.sampleBits());

    m.section("Round, and hand the result over");
    RoundingUnit.Inputs inputs = new RoundingUnit.Inputs(x, position.value(), offset, word);
    Signal rounded = m.wire("rounded", RoundingUnit.place(m, "round", spec, enable, inputs));
    Signal arrives = Delays.flag(m, "valid", in.valid(), RoundingUnit.depth(spec), enable);
    out.valid(valid.nextWhen(enable, arrives));
    Register result = m.register("result", rounded.shape()).resetTo(0);
    m.comment("The rounded sample. " + RoundingUnit.resultFormat(spec));
    out.data("result", result.nextWhen(enable, mux(arrives, rounded, result)));
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), RoundingUnit.depth(spec) + 1, 1, draws);
  }

  /** The random word that all samples of a block share. */
  private Signal offset(ModuleBuilder m, Randomness random, Signal accept, Signal last) {
    Signal ends = m.wire("block_ends", accept.and(last));
    Randomness.Tap perBlock = random.stream("block", Generator.Rate.FRAME, 0, ends, 0, 1);
    if (spec.entropy() == Entropy.LFSR || spec.offsetBits() == 0) {
      return perBlock.take("offset", spec.offsetBits());
    }
    Signal fresh = perBlock.take("fresh_offset", spec.offsetBits());
    Signal first = m.register("block_first", 1).resetTo(1).nextWhen(accept, last);
    Signal held = m.register("held_offset", fresh.width()).nextWhen(first, fresh);
    m.comment("The port moves on in every cycle, so a block keeps what its first sample saw.");
    return m.wire("offset", mux(first, fresh, held));
  }
}
