package org.dithergen.verilog;

import org.dithergen.Internal;
import org.dithergen.hdl.Module;

/** How the registers of a design are reset. */
public enum Reset {
  /** Port {@code rst}, sampled at the clock edge: the default. */
  SYNC_HIGH(false, false),
  /** Port {@code rst_n}, sampled at the clock edge. */
  SYNC_LOW(false, true),
  /** Port {@code rst}, acting at once. */
  ASYNC_HIGH(true, false),
  /** Port {@code rst_n}, acting at once. */
  ASYNC_LOW(true, true);

  private final boolean asynchronous;
  private final boolean activeLow;

  Reset(boolean asynchronous, boolean activeLow) {
    this.asynchronous = asynchronous;
    this.activeLow = activeLow;
  }

  /** Returns the name of the reset port. */
  public String port() {
    return activeLow ? "rst_n" : "rst";
  }

  /** The name of the reset port in this module. */
  @Internal
  public String port(Module module) {
    return module.clocking().reset(port());
  }

  /** Returns whether the reset acts without a clock edge. */
  public boolean isAsynchronous() {
    return asynchronous;
  }

  /** What the reset port says of itself. */
  @Internal
  public String comment() {
    return "Reset: "
        + (asynchronous ? "asynchronous" : "synchronous")
        + ", active "
        + (activeLow ? "low." : "high.");
  }

  /** Returns whether 0 resets. */
  public boolean isActiveLow() {
    return activeLow;
  }
}
