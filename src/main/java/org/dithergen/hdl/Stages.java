package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Map;
import org.dithergen.Internal;

/**
 * What became of a module's {@link Pipeline}. Stages count from 0, and a register is in the stage
 * that reads it.
 *
 * @param ports the stage of each port that was declared before the pipeline ended
 * @param registers the stage of each register that a cut placed, by its name
 * @param flags the registers that say whether each stage from 1 on has a beat; none without streams
 * @param slowest an estimate of the longest stage, in levels of logic
 */
@Internal
public record Stages(
    int latency,
    Map<String, Integer> ports,
    Map<String, Integer> registers,
    List<String> flags,
    double slowest) {
  /** The stage of a port. */
  public int of(String port) {
    return requireNonNull(ports.get(port), port);
  }
}
