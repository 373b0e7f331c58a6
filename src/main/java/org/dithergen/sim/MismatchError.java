package org.dithergen.sim;

import org.dithergen.Internal;
import org.dithergen.hdl.Check;

/** The hardware gave a wrong value, broke a handshake rule, hung, or failed a check of its own. */
public final class MismatchError extends AssertionError {
  private static final long serialVersionUID = 1L;

  private final long cycle;
  private final boolean assumed;

  MismatchError(String message) {
    this(message, 0);
  }

  /** For a failure in this cycle. */
  @Internal
  public MismatchError(String message, long cycle) {
    this(message, cycle, false);
  }

  private MismatchError(String message, long cycle, boolean assumed) {
    super(message, null);
    this.cycle = cycle;
    this.assumed = assumed;
  }

  /** For a check of the language that failed in the instance with this path. */
  @Internal
  public static MismatchError of(Check check, String path, long cycle) {
    return new MismatchError(
        "%s: %s failed in %s, cycle %s: %s"
            .formatted(check.location(), check.kind().word(), path, cycle, check.message()),
        cycle,
        check.kind() == Check.Kind.ASSUMPTION);
  }

  /** Whether it is an assumption that failed, so that the stimulus may be at fault. */
  @Internal
  public boolean isAssumption() {
    return assumed;
  }

  /** For a check in the Verilog, the cycle in which it failed. */
  @Internal
  public long cycle() {
    return cycle;
  }
}
