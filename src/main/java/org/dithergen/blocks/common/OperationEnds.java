package org.dithergen.blocks.common;

import java.util.Optional;
import java.util.OptionalInt;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Groups;

/** Finds, from outside a block, the beats on its streams with which operations end. */
public final class OperationEnds {
  private OperationEnds() {}

  /**
   * Counts the beats of each group that goes in.
   *
   * @param prefix starts every name
   * @param last the stream's own flag
   */
  public static ModuloCounter count(
      ModuleBuilder m, String prefix, Groups groups, Signal accept, Signal last) {
    m.comment("How many this operation has so far.");
    return ModuloCounter.countUntil(
        m,
        prefix + "beats",
        groups.beats(),
        accept,
        groups.lastEndsEarly() ? last : m.constant(1, 0));
  }

  /**
   * High as an operation's last result leaves, given the results' own last flag if they have one.
   */
  public static Signal ofResults(
      ModuleBuilder m, Optional<Groups> groups, Signal leaves, Optional<Signal> last) {
    return leaves.and(
        groups
            .map(Groups::results)
            .filter(OptionalInt::isPresent)
            .map(beats -> ModuloCounter.count(m, "result_beat", beats.getAsInt(), leaves).last())
            .or(() -> last)
            .orElse(m.constant(1, 1)));
  }
}
