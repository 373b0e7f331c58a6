package org.dithergen.blocks.filter;

import java.util.List;
import java.util.function.UnaryOperator;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Generator;
import org.dithergen.random.Seeding;
import org.dithergen.signal.PulseFilter;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.Slots;

/** The engine of a filter on pulses. */
public final class PulseSums {
  private PulseSums() {}

  /** Builds the module. */
  public static Blueprint place(FilterPorts ports, PulseFilter design, Seeding seeding) {
    ModuleBuilder m = ports.m;
    Slots slots = design.slots();
    Scheme scheme = design.spec().scheme();
    int longest = ports.stencil.terms() * slots.cycles();
    SerialEngine engine = new SerialEngine(ports, UnaryOperator.identity());
    Randomness random = new Randomness(m, design.spec(), seeding);
    m.section("What a sum starts from");
    Randomness.Tap perSum = random.stream("sum", Generator.Rate.FRAME, 0, engine.begins, 1, 1);
    Signal offset = start(m, perSum, scheme, "offset", design.fractionBits());
    WeightFrames frames = WeightFrames.place(engine, design, offset);

    m.section("The lanes");
    Signal always = m.constant(1, 1);
    int lead = WeightFrames.lead(slots);
    Signal draw =
        scheme.hasIndependentPulses()
            ? random.stream(
                    "slot",
                    Generator.Rate.PULSE,
                    0,
                    Delays.flag(m, "draws", frames.running(), PulseLane.toPhase(slots), always),
                    1 + lead + PulseLane.toPhase(slots),
                    longest)
                .take("phase", design.phaseBits())
            : start(m, perSum, scheme, "first_phase", design.phaseBits());
    Signal clears = engine.clears(slots.lengthPort() ? 2 : 1);
    Module lane = PulseLane.of(design);
    List<Signal> sums =
        ports.lanes.each(
            index ->
                m.instance(ports.lanes.of("lane", index), lane)
                    .connect("begins", engine.begins.low(scheme.hasIndependentPulses() ? 0 : 1))
                    .connect("clears", clears)
                    .connect("draw", draw)
                    .connect("x", frames.samples().get(index))
                    .connect("slots", frames.slots())
                    .connect("negative", frames.negative())
                    .connect("halvings", engine.halvings)
                    .output("count"));
    int drain = drain(slots);
    engine.send(Delays.flag(m, "ending", frames.ends(), drain, always), sums, slots.length());
    return engine.timed(1 + lead + longest + drain, random.finish());
  }

  /** The cycles from a slot to the one in which it is counted. */
  public static int drain(Slots slots) {
    return PulseLane.toPhase(slots) + (slots.lengthPort() ? 2 : 1);
  }

  /** A uniform fraction, or one half. */
  private static Signal start(
      ModuleBuilder m, Randomness.Tap tap, Scheme scheme, String name, int bits) {
    return scheme.isRandom()
        ? tap.take(name, bits)
        : Constants.named(m, name, "One half.", m.constant(bits, 0), (1L << bits) / 2);
  }
}
