package org.dithergen.catalog.rounding;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.numeric.RoundingStream;
import org.dithergen.blocks.numeric.ScaledStream;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Conversion;

/** The registers and instances of a block that makes scale groups, for its invariants. */
record ScaleGroupProbes(Ghost ghost, Module block, Conversion conversion) {
  /** Room for any count of beats, and for its sign. */
  private static final int COUNT_BITS = 12;

  LaneNames lanes() {
    return new LaneNames(conversion.plan().lanes());
  }

  /** Nothing if the design has no use for that register. */
  Optional<Signal> optional(String name) {
    return block.netlist().nodes().stream()
        .filter(node -> node instanceof Node.Named named && named.label().name().equals(name))
        .findFirst()
        .map(node -> ghost.inner(name, node.width()));
  }

  Signal register(String name) {
    return optional(name).orElseThrow(() -> new IllegalStateException("no register " + name));
  }

  Signal enable() {
    return ghost.inner(Pipeline.ENABLE, 1);
  }

  /** Whether each stage of the pipeline has a beat. */
  List<Signal> flags() {
    return block.stages().flags().stream().map(flag -> ghost.inner(flag, 1)).toList();
  }

  PipelinedUnit measure(int lane) {
    return PipelinedUnit.find(ghost, block, lanes().of(ScaledStream.MEASURE, lane)).orElseThrow();
  }

  PipelinedUnit round(int lane) {
    return PipelinedUnit.find(ghost, block, lanes().of(RoundingStream.LANE, lane)).orElseThrow();
  }

  Signal need(Signal sample) {
    return measure(0).image(port -> sample).output(ScaledStream.NEED);
  }

  Signal word(Signal sample) {
    return measure(0).image(port -> sample).output(ScaledStream.WORD);
  }

  /** The address of the next beat to be stored, as a count. */
  Signal written() {
    return wide(register("samples_write_address"));
  }

  /** A flag or an unsigned number as a signed count. */
  Signal wide(Signal value) {
    return value.extend(COUNT_BITS).asSigned();
  }

  /** How many flags are high. */
  Signal count(List<Signal> flags) {
    return flags.stream().map(this::wide).reduce(wide(ghost.m().constant(1, 0)), Signal::add);
  }

  /** The place in a group that a count of beats comes to. */
  Signal beat(Signal count) {
    return count.low(Precision.indexBits(conversion.beats()));
  }
}
