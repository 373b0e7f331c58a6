package org.dithergen.blocks.stream;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.expr.Fraction;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.spec.Format;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/** Places the hardware that makes a frame of an operand, in any scheme and format. */
public final class Encoders {
  private Encoders() {}

  /** Whether operands pass a divider first. Where N·x is always whole, δ is 0 and they do not. */
  public static boolean divides(StreamSpec spec) {
    return divides(spec, Slots.plain(spec.length()));
  }

  public static boolean divides(StreamSpec spec, Slots slots) {
    return dividerSteps(spec, slots) > 0;
  }

  public static int dividerSteps(StreamSpec spec) {
    return dividerSteps(spec, Slots.plain(spec.length()));
  }

  static int dividerSteps(StreamSpec spec, Slots slots) {
    return spec.scheme().hasDelta() ? DeltaDivider.steps(spec, slots) : 0;
  }

  /** A spread dither frame takes two stages: one to draw a sample, and one to spread its ones. */
  public static int stages(StreamSpec spec, Format format) {
    return stages(spec, Slots.plain(spec.length()), format);
  }

  public static int stages(StreamSpec spec, Slots slots, Format format) {
    return format == Format.SPREAD && divides(spec, slots) ? 2 : 1;
  }

  /** The frame, in the last stage, of an operand that has no other. */
  public static Signal place(
      FrameSchedule schedule, String name, Signal x, StreamSpec spec, Format format) {
    if (divides(spec, schedule.slots)) {
      return DividingEncoder.place(schedule, name, x, spec, format);
    }
    FrameSchedule.Operand operand = schedule.operand(name, x, spec);
    return format == Format.UNARY
        ? unary(schedule, 0, name, operand)
        : spread(schedule, 0, name, operand, Optional.empty());
  }

  /** A frame in the last stage. A spread one moves to its next pulse only where it is used. */
  public static Signal whereUsed(
      FrameSchedule schedule, String name, FrameSchedule.Operand x, Format format, Signal used) {
    return format == Format.UNARY
        ? unary(schedule, 0, name, x)
        : spread(schedule, 0, name, x, Optional.of(used));
  }

  /** As {@link #whereUsed}, for a number in [0, 1] that is known now. */
  public static Signal constant(
      FrameSchedule schedule,
      String name,
      double value,
      StreamSpec spec,
      Format format,
      Signal used) {
    Fraction fraction = Fraction.encoded(value, spec);
    return fraction.width() == 0
        ? schedule.m.constant(1, fraction.code())
        : whereUsed(
            schedule,
            name,
            schedule.constant(name, fraction.code(), spec.withWidth(fraction.width())),
            format,
            used);
  }

  public static Signal unary(
      FrameSchedule schedule, int index, String name, FrameSchedule.Operand x) {
    Stage stage = schedule.stage(index);
    StreamSpec spec = x.spec;
    int fractionBits = Precision.fractionBits(spec.width(), stage.slots());
    return switch (spec.scheme()) {
      case STOCHASTIC ->
          connect(stage, name, SpreadFrames.bernoulli(spec.width(), stage.slots()), x.at(index))
              .connect("random", stage.perPulse().take(name + "_random", spec.width()))
              .output("pulse");
      case DETERMINISTIC -> rounded(stage, name, spec, x.at(index), schedule.m.constant(0, 0));
      case SYSTEMATIC ->
          rounded(
              stage,
              name,
              spec,
              x.at(index),
              stage.perFrame().take(name + "_offset", fractionBits));
      case DITHER -> {
        if (!divides(spec, stage.slots())) {
          yield rounded(stage, name, spec, x.at(index), schedule.m.constant(0, 0));
        }
        int bits = Precision.deltaBits(spec.width(), stage.slots());
        yield connect(stage, name, UnaryFrames.dither(spec, stage.slots()), x.at(index))
            .connect("random", stage.perPulse().take(name + "_random", bits))
            .output("pulse");
      }
      case SOBOL -> sobol(stage, name, spec, x.at(index), Format.UNARY);
    };
  }

  /** A unary frame whose count is rounded with the given offset, if the scheme has one. */
  public static Signal rounded(
      Stage stage, String name, StreamSpec spec, Map<String, Signal> x, Signal offset) {
    return connect(stage, name, UnaryFrames.rounded(spec, stage.slots(), offset.width() > 0), x)
        .connect("offset", offset)
        .output("pulse");
  }

  /** A spread frame. Given an advance, it moves to its next pulse only in those slots. */
  private static Signal spread(
      FrameSchedule schedule,
      int index,
      String name,
      FrameSchedule.Operand x,
      Optional<Signal> advance) {
    Stage stage = schedule.stage(index);
    StreamSpec spec = x.spec;
    return switch (spec.scheme()) {
      case STOCHASTIC -> unary(schedule, index, name, x);
      case DETERMINISTIC -> accumulated(stage, name, x.at(index), code(x.at(index)), advance);
      case SYSTEMATIC ->
          accumulated(
              stage,
              name,
              x.at(index),
              stage.perFrame().take(name + "_phase", spec.width()),
              advance);
      case DITHER -> {
        int length = spec.length();
        Signal count =
            divides(spec, stage.slots())
                ? schedule
                    .stage(index + 1)
                    .count(name + "_sample", unary(schedule, index + 1, name + "_sample", x))
                : wholeCount(stage, name, code(x.at(index)));
        stage.enter();
        Signal phase =
            stage
                .perFrame()
                .choose(name + "_phase", length, Precision.phaseBits(spec.width(), length));
        yield stage.spread(name + "_spreader", count, phase, advance);
      }
      case SOBOL -> sobol(stage, name, spec, x.at(index), Format.SPREAD);
    };
  }

  static Signal accumulated(
      Stage stage, String name, Map<String, Signal> x, Signal phase, Optional<Signal> advance) {
    Instance spread =
        connect(
            stage,
            name,
            SpreadFrames.accumulator(phase.width(), stage.slots(), advance.isPresent()),
            x);
    advance.ifPresent(signal -> spread.connect("advance", signal));
    return spread.connect("start_phase", phase).output("pulse");
  }

  /** N·x, where that is always whole. */
  private static Signal wholeCount(Stage stage, String name, Signal x) {
    Signal whole = ScaledFraction.of(stage.enter(), name, x, stage.length()).whole();
    Signal count = whole.extend(Shape.bitsFor(stage.length()));
    return stage.m().wire(name + "_count", count);
  }

  private static Signal sobol(
      Stage stage, String name, StreamSpec spec, Map<String, Signal> x, Format dimension) {
    return connect(stage, name, SpreadFrames.sobol(spec, stage.slots(), dimension), x)
        .connect("shift", stage.perFrame().take(name + "_shift", spec.width()))
        .output("pulse");
  }

  private static Signal code(Map<String, Signal> parts) {
    return requireNonNull(parts.get("x"));
  }

  private static Instance connect(
      Stage stage, String name, Module module, Map<String, Signal> parts) {
    Instance instance = stage.frameMaker(name + "_encoder", module);
    parts.forEach(instance::connect);
    return instance;
  }
}
