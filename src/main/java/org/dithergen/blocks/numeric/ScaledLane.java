package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.mux;

import java.util.Comparator;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Packed;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Conversion;

/**
 * The two modules of a lane whose samples share a scale: one for before the scale is known, and one
 * for after.
 */
final class ScaledLane {
  final Module measure;
  final RoundingLane round;

  private final ScaleLogic logic;

  /** What a stored word stands for; its signals are of another module. */
  private final Unrounded measured;

  private final Packed.Layout stored;

  /** With so many registers in each module, if any numbers are given. */
  private ScaledLane(Conversion conversion, OptionalInt before, OptionalInt after) {
    logic = ScaleLogic.of(conversion);
    ModuleBuilder m = new ModuleBuilder("measure");
    Pipeline pipeline = m.pipeline();
    before.ifPresent(pipeline::stages);
    m.comment("The sample. " + Ports.layout(conversion.from(), "x"));
    Unrounded x =
        Unrounded.decode(m, conversion.from(), m.input("x", Ports.shape(conversion.from())));
    ScaleLogic.Measured sample = logic.measure(m, pipeline, x);
    measured = sample.sample();
    Packed word =
        Packed.of("significand", measured.significand())
            .with("exponent", measured.exponent().field())
            .with("sign", x.sign());
    stored = word.layout();
    m.comment(meaningOfWord()).output(ScaledStream.WORD, word.bits());
    m.comment(logic.describeNeed()).output(ScaledStream.NEED, sample.need());
    int cycles = pipeline.end();
    measure =
        m.describe(
                "Normalises a sample, and finds what it needs of a scale."
                    + (cycles == 0
                        ? ""
                        : "\nThe outputs come "
                            + Wording.count(cycles, "enabled cycle")
                            + " later."))
            .build();
    round =
        new RoundingLane(
            conversion,
            "Divides a sample by its group's scale, and turns it into %s."
                .formatted(conversion.to().format()),
            after,
            (unit, stages) -> new RoundingLane.Input(scaled(unit, stages)));
  }

  /**
   * Shares the stages that were asked for between the two modules, so that the slowest is as quick
   * as can be.
   */
  static ScaledLane of(Conversion conversion) {
    if (conversion.stages().isEmpty()) {
      return new ScaledLane(conversion, OptionalInt.empty(), OptionalInt.empty());
    }
    int both = conversion.stages().getAsInt() - 1;
    return IntStream.rangeClosed(0, both)
        .mapToObj(
            before ->
                new ScaledLane(conversion, OptionalInt.of(before), OptionalInt.of(both - before)))
        .min(
            Comparator.comparingDouble(
                lane -> Math.max(lane.measure.stages().slowest(), lane.round.stages().slowest())))
        .orElseThrow();
  }

  private String meaningOfWord() {
    return "The normalised sample: %s. The exponent has a bias of %s."
        .formatted(stored, measured.exponent().bias());
  }

  /** Adds what makes a scale of a group's greatest need. */
  ScaleLogic.Chosen choose(ModuleBuilder m, Signal greatest, Signal enable) {
    return logic.choose(m, greatest, measured, enable);
  }

  private Unrounded scaled(ModuleBuilder m, Pipeline pipeline) {
    Packed word =
        stored.unpack(
            m, "word", m.comment(meaningOfWord()).input(ScaledStream.WORD, stored.width()));
    Signal lost =
        m.comment("High if its group's scale is NaN, which makes every element 0.")
            .input(ScaledStream.IS_NAN, 1);
    m.section("Divide by the scale");
    Exponent exponent = measured.exponent();
    return logic.divide(
        m,
        pipeline,
        new Unrounded(
            m.wire("sign", word.get("sign").and(lost.not())),
            new Exponent(
                word.get("exponent"), exponent.bias(), exponent.least(), exponent.greatest()),
            m.wire("significand", mux(lost, 0, word.get("significand"))),
            Unrounded.Form.NORMALISED,
            Unrounded.Specials.none(lost)));
  }
}
