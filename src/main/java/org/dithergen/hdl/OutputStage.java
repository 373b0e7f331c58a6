package org.dithergen.hdl;

import org.dithergen.Internal;

/** The handshake of registers that feed an outgoing stream, and of any pipeline before them. */
@Internal
public final class OutputStage {
  private static final String FLAG = "out_valid";

  private final Sender out;
  private final Register valid;
  private final Signal enable;

  /** Adds the flag that says whether the registers hold a beat; the comment is for the enable. */
  public OutputStage(ModuleBuilder m, Sender out, String comment) {
    this.out = out;
    valid = m.register(FLAG, 1).resetTo(0);
    enable = m.comment(comment).wire("enable", valid.not().or(out.ready()));
  }

  /** Whether the registers may take a new value at this edge. */
  public Signal enable() {
    return enable;
  }

  /** Drives the stream's valid, given whether that value is a beat. */
  public void fill(Signal arrives) {
    out.valid(valid.nextWhen(enable, arrives));
  }

  /** The name of the flag. */
  String flag() {
    return FLAG;
  }
}
