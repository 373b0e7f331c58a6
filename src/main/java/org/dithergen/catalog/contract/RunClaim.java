package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Optional;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;

/**
 * What holds of a run of results together, whatever the random bits are.
 *
 * @param span how many operations a run may cover
 * @param obstacle the sizes that a proof needs, if these are past them
 */
public record RunClaim(String text, int span, Optional<String> obstacle, Monitor monitor) {
  /** Logic that watches the operations go by. Any input that it adds is the prover's to choose. */
  public interface Monitor {
    /** Given when an operation's results leave, with its operands. */
    Verdict place(ModuleBuilder m, Signal leaves, List<Signal> operands, List<Signal> results);
  }

  /** The same claim, of a design that is not among those for which it can be proved. */
  public RunClaim onlyFor(String designs) {
    return new RunClaim(text, span, Optional.of(designs), monitor);
  }

  /** Where a run ends that the claim is about, and whether it holds there. */
  public record Verdict(Signal applies, Signal holds) {}
}
