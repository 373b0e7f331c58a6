package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.rounding.DecisionInputs;
import org.dithergen.blocks.rounding.DrawGroupControl;
import org.dithergen.blocks.rounding.RoundingUnit;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.OutputStage;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Decision;
import org.dithergen.spec.RounderSpec;

/**
 * One sample a cycle in (in_valid, in_ready, x), and out its value rounded to k bits and saturated
 * (out_valid, out_ready, result). Blocks of N samples are counted from the reset. With several
 * lanes, a beat has the ports x0, x1, ... and result0, result1, ...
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
                            Decision.label(spec.scheme(), spec.order()),
                            spec.length())
                    + DrawGroupControl.description(spec.plan()));
    LaneNames lanes = new LaneNames(spec.lanes());
    Receiver in = m.receiver("in");
    List<Signal> samples = new ArrayList<>();
    for (int lane = 0; lane < spec.lanes(); lane++) {
      m.comment(
          lanes.owner(lane) + " sample. " + RoundingUnit.sampleFormat(spec, lanes.of("x", lane)));
      samples.add(in.data(lanes.of("x", lane), new Shape(spec.width(), spec.signed())));
    }
    Sender out = m.sender("out");
    OutputStage last =
        new OutputStage(m, out, "The whole pipeline stands still while a result waits.");
    Signal enable = last.enable();
    in.ready(enable);
    Signal accept = m.wire("accept", in.fire());

    m.section("The sample's place in its block");
    Randomness random = new Randomness(m, spec.entropy(), spec.seed(), spec.lfsrBits());
    List<DecisionInputs> inputs = DrawGroupControl.place(m, spec.plan(), random, accept, samples);

    m.section("Round, and hand the result over");

    List<Signal> rounded =
        IntStream.range(0, spec.lanes())
            .mapToObj(
                lane ->
                    m.wire(
                        lanes.of("rounded", lane),
                        RoundingUnit.place(
                            m,
                            lanes.of("round", lane),
                            spec,
                            enable,
                            samples.get(lane),
                            inputs.get(lane))))
            .toList();
    Signal arrives = Delays.flag(m, "valid", in.valid(), RoundingUnit.depth(spec), enable);
    last.fill(arrives);
    for (int lane = 0; lane < spec.lanes(); lane++) {
      Register result = m.register(lanes.of("result", lane), rounded.get(lane).shape()).resetTo(0);
      m.comment(lanes.owner(lane) + " rounded sample. " + RoundingUnit.resultFormat(spec));
      out.data(
          lanes.of("result", lane),
          result.nextWhen(enable, mux(arrives, rounded.get(lane), result)));
    }
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), RoundingUnit.depth(spec) + 1, 1, draws);
  }
}
