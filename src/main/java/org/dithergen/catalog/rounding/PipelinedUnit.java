package org.dithergen.catalog.rounding;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Signal;

/** An instance in a block, whose only registers are its pipeline's, as invariants see it. */
record PipelinedUnit(Ghost ghost, String name, Module module) {
  /** Nothing if the block has no such instance. */
  static Optional<PipelinedUnit> find(Ghost ghost, Module block, String name) {
    return block.netlist().cells().stream()
        .filter(cell -> cell.label().name().equals(name))
        .findFirst()
        .map(cell -> new PipelinedUnit(ghost, name, cell.module()));
  }

  int latency() {
    return module.stages().latency();
  }

  /** What it makes of these values on its inputs. */
  PipelineImage image(Function<String, Signal> inputs) {
    return new PipelineImage(ghost.m(), module, inputs);
  }

  /**
   * The same for the picked beat, with each other input as it was when that beat left its stage.
   *
   * @param capture keeps what an input of a stage is while the picked beat is there
   */
  PipelineImage image(Map<String, Signal> known, BiFunction<Signal, Integer, Signal> capture) {
    return image(
        port ->
            known.containsKey(port)
                ? known.get(port)
                : capture.apply(
                    ghost.inner(name + "." + port, module.port(port).orElseThrow().width()),
                    module.stages().of(port)));
  }

  /**
   * States that the registers of a stage, counted from 1, are as in an image where a flag is high.
   */
  void assertStage(int stage, Signal where, PipelineImage image) {
    image
        .registers()
        .forEach(
            (register, value) -> {
              if (requireNonNull(module.stages().registers().get(register)) == stage) {
                Signal same =
                    ghost.inner(name + "." + register, value.bits().width()).eq(value.bits());
                ghost
                    .m()
                    .assertThat(
                        where
                            .not()
                            .or(
                                value
                                    .matters()
                                    .map(matters -> same.or(matters.not()))
                                    .orElse(same)),
                        "stage %s of %s holds what its samples lead to"
                            .formatted(stage, name.replaceAll("\\d", "")));
              }
            });
  }
}
