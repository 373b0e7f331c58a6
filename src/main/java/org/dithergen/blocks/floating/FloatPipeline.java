package org.dithergen.blocks.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.rounding.DecisionInputs;
import org.dithergen.blocks.rounding.DrawGroupControl;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.OutputStage;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.Decision;
import org.dithergen.spec.RoundingPlan;

/**
 * What the converter and the MX maker share: the two streams, the enable of every stage, and the
 * way from aligned samples to results.
 */
public final class FloatPipeline {
  public final LaneNames lanes;
  public final Receiver in;
  public final List<Signal> samples;
  public final Sender out;
  public final Signal enable;
  public final Randomness random;

  private final ModuleBuilder m;
  private final ConverterSpec spec;
  private final Window window;
  private final RoundingPlan plan;
  private final OutputStage last;
  private final Wire arrives;

  /** Adds the ports of the samples and both handshakes. */
  public FloatPipeline(ModuleBuilder m, ConverterSpec spec, RoundingPlan exact) {
    this.m = m;
    this.spec = spec;
    window = Window.of(spec.to(), exact.decision());
    plan = exact.withFractionBits(window.fractionBits());
    lanes = new LaneNames(plan.lanes());
    in = m.receiver("in");
    samples =
        lanes.each(
            lane -> {
              m.comment(lanes.owner(lane) + " sample. " + FloatPorts.layout(spec.from()));
              return in.data(lanes.of("x", lane), spec.from().bits());
            });
    out = m.sender("out");
    last = new OutputStage(m, out, "The whole pipeline stands still while a result waits.");
    enable = last.enable();
    in.ready(enable);
    arrives = m.comment("A result comes to the ports.").wire("arrives", 1);
    random = new Randomness(m, plan.entropy(), plan.seed(), plan.lfsrBits());
  }

  /** The registers between an aligned sample and its result's port. */
  public int depth() {
    return FloatRoundingUnit.depth(plan.decision()) + 1;
  }

  /** Rounds each lane's sample, and adds the ports of the results. */
  public void round(List<Aligned> given, Signal present, String noun) {
    m.section("The sample's place in its block");
    List<Aligned> aligned = lanes.each(lane -> withoutSpecialFraction(lane, given.get(lane)));
    List<DecisionInputs> inputs =
        DrawGroupControl.place(
            m,
            plan,
            random,
            m.wire("decides", present.and(enable)),
            aligned.stream().map(Aligned::magnitude).toList());

    m.section("Round, and hand the result over");
    Module module = FloatRoundingUnit.module(spec, plan.decision(), window, aligned.get(0));
    for (int lane = 0; lane < lanes.count(); lane++) {
      Instance unit = m.instance(lanes.of("round", lane), module).connect("enable", enable);
      aligned.get(lane).connect(unit, window);
      Signal result = inputs.get(lane).connect(unit, plan.decision()).output("rounded");
      show(
          lanes.of("result", lane),
          lanes.owner(lane) + " " + noun + ". " + FloatPorts.layout(spec.to()),
          result);
    }
    Signal rounded = Delays.flag(m, "rounding", present, depth() - 1, enable);
    arrives.drive(rounded.and(enable));
    last.fill(rounded);
  }

  /** Adds an output, given its value a cycle ahead. It is never X after a reset. */
  public void show(String port, String comment, Signal value) {
    Register held = m.register(port, value.width()).resetTo(0).nextWhen(arrives, value);
    m.comment(comment);
    out.data(port, held);
  }

  /** A NaN's payload must not be carried into the samples that follow it. */
  private Aligned withoutSpecialFraction(int lane, Aligned x) {
    if (plan.decision().position() != Decision.Position.CARRIED || x.nan().width() == 0) {
      return x;
    }
    Signal fraction = x.magnitude().low(window.fractionBits());
    m.comment("NaN leaves nothing over.");
    Signal magnitude =
        m.wire(
            lanes.of("magnitude", lane),
            concat(
                x.magnitude().high(spec.to().bits() - 1),
                mux(x.nan(), fraction.constant(0), fraction)));
    return new Aligned(x.sign(), magnitude, x.beyond(), x.infinite(), x.nan());
  }
}
