package org.dithergen.blocks.numeric;

import static java.util.Objects.requireNonNull;

import java.util.Optional;
import java.util.OptionalInt;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.rounding.DecisionInputs;
import org.dithergen.blocks.rounding.DecisionUnit;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Stages;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.spec.FixedFormat;

/**
 * The module that rounds one number a cycle, given its place in its draw group and its random bits.
 */
public final class RoundingLane {
  /** The input with the sample, in a lane that converts codes. */
  public static final String SAMPLE = "x";

  /** The output with the result's code. */
  public static final String RESULT = "rounded";

  private final Conversion conversion;
  private final Window window;
  private final Module module;

  /**
   * The number that is to be rounded.
   *
   * @param zero the steps that are added to a fixed-point result before it is held to its range
   */
  record Input(Unrounded sample, Optional<Signal> zero) {
    Input(Unrounded sample) {
      this(sample, Optional.empty());
    }
  }

  /** Adds a lane's inputs, and works out the number that is to be rounded. */
  interface Source {
    Input place(ModuleBuilder m, Pipeline pipeline);
  }

  /**
   * Given what the source does, for the head of the file, and the registers that the lane is to
   * have.
   */
  RoundingLane(Conversion conversion, String purpose, OptionalInt stages, Source source) {
    this.conversion = conversion;
    window = window(conversion);
    ModuleBuilder m = new ModuleBuilder("round");
    Pipeline pipeline = m.pipeline();
    stages.ifPresent(pipeline::stages);
    RoundingUnit.Result result =
        new RoundingUnit(
                m,
                pipeline,
                conversion.to(),
                conversion.decision(),
                window,
                source.place(m, pipeline))
            .place();
    m.comment("The result. " + Ports.layout(conversion.to().format(), RESULT))
        .output(RESULT, result.code());
    conversion
        .flags()
        .forEach(
            flag ->
                m.comment(Ports.meaning(flag, conversion.arithmetic()))
                    .output(flag.port(), requireNonNull(result.flags().get(flag))));
    int latency = pipeline.end();
    module =
        m.describe(
                purpose
                    + "\n"
                    + DecisionUnit.description(conversion.decision())
                    + (latency == 0
                        ? ""
                        : "\nThe result comes "
                            + Wording.count(latency, "enabled cycle")
                            + " after the sample."
                            + (conversion.decision().scheme().isRandom()
                                ? " Its place and its random bits are read in the stage that decides, which may be a later one."
                                : "")))
            .build();
  }

  /** For operands that are codes, with the usual registers. */
  public static RoundingLane of(Conversion conversion) {
    return of(conversion, OptionalInt.empty());
  }

  /** The same with so many registers, if any number is given. */
  public static RoundingLane of(Conversion conversion, OptionalInt stages) {
    return new RoundingLane(
        conversion,
        conversion.computes()
            ? "Rounds %s to %s."
                .formatted(Ports.formula(conversion.arithmetic()), conversion.to().format())
            : "Turns a sample of %s into %s."
                .formatted(conversion.from(), conversion.to().format()),
        stages,
        (m, pipeline) ->
            new ArithmeticUnit(m, pipeline, conversion.arithmetic())
                .place(conversion.to().format(), window(conversion)));
  }

  /**
   * A fixed-point sample has its whole fraction at hand. For a negative floating-point one, any
   * fraction changes the floor.
   */
  static Window window(Conversion conversion) {
    boolean toFixed = conversion.to().format() instanceof FixedFormat;
    return toFixed && conversion.from() instanceof FixedFormat && conversion.isPlain()
        ? new Window(conversion.decision().fractionBits(), false, true)
        : Window.of(conversion.decision(), toFixed || conversion.flagged());
  }

  /** The enabled cycles from a sample to its result. */
  public int latency() {
    return module.stages().latency();
  }

  Stages stages() {
    return module.stages();
  }

  /** The enabled cycles from a sample to when its place and its random bits are read. */
  int decisionStage() {
    return DecisionInputs.stage(module, conversion.decision());
  }

  /** How its samples are rounded, with the fraction that it looks at. */
  RoundingPlan plan() {
    return conversion.plan().withFractionBits(window.fractionBits());
  }

  /** Places one, with only its enable connected. */
  Instance instance(ModuleBuilder m, String name, Signal enable) {
    return m.instance(name, module).connect(Pipeline.ENABLE, enable.low(Math.min(1, latency())));
  }

  /**
   * Places one that is told of a sample in the cycle in which that comes, and returns its result.
   */
  public Signal place(
      ModuleBuilder m, String name, Signal enable, Signal x, DecisionInputs inputs) {
    return inputs
        .connect(instance(m, name, enable).connect(SAMPLE, x), conversion.decision())
        .output(RESULT);
  }
}
