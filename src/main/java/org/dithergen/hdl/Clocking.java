package org.dithergen.hdl;

import org.dithergen.Internal;

/** What a module calls its clock and its reset. */
@Internal
public enum Clocking {
  /** {@code clk}, and {@code rst} or {@code rst_n}. */
  USUAL,
  /** The names by which tools find an AXI interface's; the reset is active low. */
  AXI;

  /** The name of the clock port. */
  public String clock() {
    return switch (this) {
      case USUAL -> "clk";
      case AXI -> "aclk";
    };
  }

  /** Given the name that the kind of reset usually has. */
  public String reset(String usual) {
    return switch (this) {
      case USUAL -> usual;
      case AXI -> "aresetn";
    };
  }
}
