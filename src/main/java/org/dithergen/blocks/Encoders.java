package org.dithergen.blocks;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.concat;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Format;
import org.dithergen.spec.Fraction;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Precision;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** Places the hardware that makes a frame of an operand, in any scheme and format. */
final class Encoders {
  private Encoders() {}

  /** Whether operands pass a divider first. Where N·x is always whole, δ is 0 and they do not. */
  static boolean divides(StreamSpec spec) {
    return spec.scheme() == Scheme.DITHER && DeltaDivider.steps(spec) > 0;
  }

  static int dividerSteps(StreamSpec spec) {
    return divides(spec) ? DeltaDivider.steps(spec) : 0;
  }

  /** A spread dither frame takes two stages: one to draw a sample, and one to spread its ones. */
  static int stages(StreamSpec spec, Format format) {
    return format == Format.SPREAD && divides(spec) ? 2 : 1;
  }

  static Signal place(
      Pipeline pipeline, int stage, String name, Pipeline.Operand x, Format format) {
    return format == Format.UNARY
        ? unary(pipeline, stage, name, x)
        : spread(pipeline, stage, name, x, Optional.empty());
  }

  /** A frame in the last stage. A spread one moves to its next pulse only where it is used. */
  static Signal paced(
      Pipeline pipeline, String name, Pipeline.Operand x, Format format, Signal used) {
    return format == Format.UNARY
        ? unary(pipeline, 0, name, x)
        : spread(pipeline, 0, name, x, Optional.of(used));
  }

  /** As {@link #paced}, for a number in [0, 1] that is known now. */
  static Signal constant(
      Pipeline pipeline, String name, double value, StreamSpec spec, Format format, Signal used) {
    Fraction fraction = Fraction.encoded(value, spec);
    return fraction.width() == 0
        ? pipeline.m.constant(1, fraction.code())
        : paced(
            pipeline,
            name,
            pipeline.constant(name, fraction.code(), spec.withWidth(fraction.width())),
            format,
            used);
  }

  static Signal unary(Pipeline pipeline, int index, String name, Pipeline.Operand x) {
    Stage stage = pipeline.stage(index);
    StreamSpec spec = x.spec;
    int fractionBits = Precision.fractionBits(spec.width(), spec.length());
    return switch (spec.scheme()) {
      case STOCHASTIC ->
          connect(stage, name, Datapaths.bernoulli(spec.width()), x.at(index))
              .connect("random", stage.perPulse().take(name + "_random", spec.width()))
              .output("pulse");
      case DETERMINISTIC -> rounded(stage, name, spec, x.at(index), pipeline.m.constant(0, 0));
      case SYSTEMATIC ->
          rounded(
              stage,
              name,
              spec,
              x.at(index),
              stage.perFrame().take(name + "_offset", fractionBits));
      case DITHER -> {
        if (!divides(spec)) {
          yield rounded(stage, name, spec, x.at(index), pipeline.m.constant(0, 0));
        }
        int bits = Precision.deltaBits(spec.width(), spec.length());
        yield connect(stage, name, Datapaths.ditherUnary(spec), x.at(index))
            .connect("random", stage.perPulse().take(name + "_random", bits))
            .output("pulse");
      }
      case SOBOL -> sobol(stage, name, spec, x.at(index), Format.UNARY);
    };
  }

  /** A unary frame whose count is rounded with the given offset, if the scheme has one. */
  static Signal rounded(
      Stage stage, String name, StreamSpec spec, Map<String, Signal> x, Signal offset) {
    return connect(stage, name, Datapaths.roundedUnary(spec), x)
        .connect("offset", offset)
        .output("pulse");
  }

  /** A spread frame. Given an advance, it moves to its next pulse only in those slots. */
  private static Signal spread(
      Pipeline pipeline, int index, String name, Pipeline.Operand x, Optional<Signal> advance) {
    Stage stage = pipeline.stage(index);
    StreamSpec spec = x.spec;
    return switch (spec.scheme()) {
      case STOCHASTIC -> unary(pipeline, index, name, x);
      case DETERMINISTIC, SYSTEMATIC -> {
        Signal phase =
            spec.scheme() == Scheme.SYSTEMATIC
                ? stage.perFrame().take(name + "_phase", spec.width())
                : code(x.at(index));
        Instance spread =
            connect(
                stage, name, Datapaths.accumulator(spec.width(), advance.isPresent()), x.at(index));
        advance.ifPresent(signal -> spread.connect("advance", signal));
        yield spread.connect("start_phase", phase).output("pulse");
      }
      case DITHER -> {
        int length = spec.length();
        Signal count =
            divides(spec)
                ? pipeline
                    .stage(index + 1)
                    .count(name + "_sample", unary(pipeline, index + 1, name + "_sample", x))
                : Scaled.of(pipeline.m, name, code(x.at(index)), length)
                    .whole()
                    .extend(Shape.bitsFor(length));
        Signal phase =
            stage
                .perFrame()
                .choose(name + "_phase", length, Precision.phaseBits(spec.width(), length));
        yield stage.spread(name + "_spreader", count, phase, advance);
      }
      case SOBOL -> sobol(stage, name, spec, x.at(index), Format.SPREAD);
    };
  }

  private static Signal sobol(
      Stage stage, String name, StreamSpec spec, Map<String, Signal> x, Format dimension) {
    return connect(stage, name, Datapaths.sobol(spec, dimension), x)
        .connect("shift", stage.perFrame().take(name + "_shift", spec.width()))
        .output("pulse");
  }

  private static Signal code(Map<String, Signal> parts) {
    return requireNonNull(parts.get("x"));
  }

  private static Instance connect(
      Stage stage, String name, Module module, Map<String, Signal> parts) {
    Instance instance = stage.datapath(name + "_encoder", module);
    parts.forEach(instance::connect);
    return instance;
  }

  /**
   * Declares an operand port, and returns the code whose share of 2^W is its share of its range.
   */
  static Signal operandPort(Receiver in, String name, int width, Polarity polarity) {
    if (polarity == Polarity.UNIPOLAR) {
      return in.data(name, width);
    }
    Signal x = in.data(name, Shape.signed(width));
    return concat(x.msb().not(), x.low(width - 1));
  }

  /** Declares the unsigned operand ports NAME0, NAME1, ... */
  static List<Signal> operandPorts(Receiver in, String name, int count, int width) {
    return IntStream.range(0, count).mapToObj(index -> in.data(name + index, width)).toList();
  }

  /** The sizes, and what operands and counts stand for, as a sentence for a file's head. */
  static String numbers(StreamSpec spec, Polarity polarity) {
    String scheme = spec.scheme().name().toLowerCase(Locale.ROOT);
    return polarity == Polarity.UNIPOLAR
        ? "Scheme: %s. An operand X stands for X / 2^%s, and a count for count / %s."
            .formatted(scheme, spec.width(), spec.length())
        : "Scheme: %s. A two's-complement operand X stands for X / 2^%s, and a count for 2 * count / %s - 1."
            .formatted(scheme, spec.width() - 1, spec.length());
  }
}
