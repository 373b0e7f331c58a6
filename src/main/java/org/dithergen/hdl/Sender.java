package org.dithergen.hdl;

import java.util.ArrayList;
import java.util.List;

/** An outgoing stream: the port NAME_valid, data ports, and NAME_ready unless it is a burst. */
public final class Sender {
  private final ModuleBuilder module;
  private final Wire valid;
  private final Signal ready;
  private final List<String> data = new ArrayList<>();

  Sender(ModuleBuilder module, String name, String stem, boolean hasReady, int burst) {
    this.module = module;
    this.valid = module.outputWire(stem + "valid");
    this.ready = hasReady ? module.input(stem + "ready", 1) : module.constant(1, 1);
    module.channel(name, stem, hasReady, data, burst);
  }

  /** Declares an output port that a beat carries. It must hold until the beat is transferred. */
  public Sender data(String port, Signal value) {
    data.add(port);
    module.output(port, value);
    return this;
  }

  /** Drives NAME_valid, which must not wait for ready and must hold until the transfer. */
  public Sender valid(Signal value) {
    valid.drive(value);
    return this;
  }

  /** Returns whether the other side takes a beat; for a burst, always 1. */
  public Signal ready() {
    return ready;
  }

  /** Returns whether a beat is transferred at the coming clock edge. */
  public Signal fire() {
    return valid.and(ready);
  }
}
