package org.dithergen.blocks.axis;

import java.util.List;
import java.util.Optional;
import org.dithergen.spec.Groups;

/**
 * A block's streams as AXI4-Stream interfaces.
 *
 * @param inputs the last is the one whose tuser, and perhaps tlast, go with the results
 * @param groups present where several beats in lead to a run of results
 */
public record AxiLayout(
    List<AxiStream> inputs, AxiStream output, int userBits, Optional<Groups> groups) {
  /** Whether an input's tlast goes with its beat, since the block has no such flag of its own. */
  public boolean carriesLast() {
    return !inputs.isEmpty() && output.ownLast().isEmpty();
  }
}
