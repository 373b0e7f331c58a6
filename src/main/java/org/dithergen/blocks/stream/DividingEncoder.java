package org.dithergen.blocks.stream;

import java.util.LinkedHashMap;
import java.util.Map;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.blocks.common.Submodule;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.StreamSpec;

/**
 * The module that makes dither frames of one operand whose δ takes a division. It follows its
 * block's schedule.
 */
final class DividingEncoder {
  private final FrameSchedule schedule;
  private final StreamSpec spec;
  private final String name;
  private final Submodule part;
  private final ModuleBuilder m;
  private final Map<String, Signal> divided;

  private DividingEncoder(
      FrameSchedule schedule,
      String name,
      Signal x,
      StreamSpec spec,
      String module,
      String description) {
    this.schedule = schedule;
    this.spec = spec;
    this.name = name;
    part = new Submodule(schedule.stage(0).enter(), module, description);
    m = part.m;
    m.section("Work out the frame's chances");
    divided =
        DeltaDivider.place(
            m,
            "divider",
            spec,
            schedule.slots,
            new DeltaDivider.Inputs(
                part.input("load", "Takes the operand.", schedule.free()),
                part.input("step", "Works out one more bit of delta.", schedule.dividing()),
                part.input("x", "The operand. Unsigned: x / 2^" + spec.width() + ".", x),
                part.input(
                    "halvings",
                    "How often the longest frame is halved for it. Unsigned.",
                    schedule.halvings())));
  }

  /** Places one whose frame is the schedule's last, and returns its pulse. */
  static Signal place(
      FrameSchedule schedule, String name, Signal x, StreamSpec spec, Format format) {
    return switch (format) {
      case UNARY ->
          new DividingEncoder(
                  schedule,
                  name,
                  x,
                  spec,
                  "unary_encoder",
                  "Turns an operand into a dither frame whose ones come first.")
              .unary();
      case SPREAD ->
          new DividingEncoder(
                  schedule,
                  name,
                  x,
                  spec,
                  "spread_encoder",
                  "Turns an operand into a spread frame. It counts the ones of a dither frame, the sample, and spaces as many evenly in the next.")
              .spread();
    };
  }

  private Signal unary() {
    Map<String, Signal> parts = new LinkedHashMap<>(divided);
    if (schedule.stageCount() > 1) {
      m.section("Wait while the other operands' samples are counted");
      Signal start = sampleStart();
      parts.replaceAll(
          (port, value) -> m.register(port + "_held", value.width()).nextWhen(start, value));
    }
    m.section("Make the frame");
    return finish(dither("frame", 0, frameLoad(), parts, name + "_random"));
  }

  private Signal spread() {
    int length = spec.length();
    m.section("Count the sample");
    Signal load = part.input("sample_load", "Loads the sample.", schedule.stage(1).timer().free());
    Signal active =
        part.input(
            "sample_active",
            "High in each slot of the sample.",
            schedule.stage(1).timer().active());
    Signal pulse = dither("sample", 1, load, divided, name + "_sample_random");
    Signal counted =
        m.register("counted_pulse", pulse.width())
            .resetTo(0)
            .next(active.repeat(pulse.width()).and(pulse));
    Signal halvings =
        part.input(
            "sample_halvings",
            "The same, through the sample.",
            schedule.stage(1).halvings().held());
    Signal count =
        Tally.place(
            m,
            "counter",
            length,
            sampleStart(),
            Tally.amount(m, counted, schedule.slots, halvings));
    m.section("Spread its ones");
    Signal word =
        part.input(
            "phase_random",
            "Uniform bits, one word for each frame.",
            schedule
                .stage(0)
                .perFrame()
                .take(name + "_phase_random", Precision.phaseBits(spec.width(), length)));
    return finish(
        m.instance("spreader", SpreadFrames.spreader(schedule.slots, false))
            .connect("load", frameLoad())
            .connect("count", count)
            .connect("start_phase", ScaledFraction.of(m, "phase", word, length).whole())
            .output("pulse"));
  }

  private Signal sampleStart() {
    return part.input(
        "sample_start",
        "High in the cycle before a sample's first slot.",
        schedule.stage(1).timer().start());
  }

  private Signal frameLoad() {
    return part.input(
        "frame_load",
        "Loads the frame; its slot 0 can come a cycle later.",
        schedule.stage(0).timer().free());
  }

  private Signal dither(
      String label, int stage, Signal load, Map<String, Signal> parts, String field) {
    Signal random =
        part.input(
            "random",
            "Uniform bits, fresh in each slot.",
            schedule
                .stage(stage)
                .perPulse()
                .take(field, Precision.deltaBits(spec.width(), schedule.slots)));
    Instance frame =
        m.instance(label, UnaryFrames.dither(spec, schedule.slots))
            .connect("load", load)
            .connect("random", random);
    parts.forEach(frame::connect);
    return frame.output("pulse");
  }

  private Signal finish(Signal pulse) {
    Wire outside = schedule.m.wire(name + "_encoded", pulse.width());
    part.output("pulse", FrameMaker.pulses(pulse.width()) + ".", pulse, outside);
    part.place(name + "_encoder");
    return outside;
  }
}
