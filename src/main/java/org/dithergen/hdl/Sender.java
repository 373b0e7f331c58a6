package org.dithergen.hdl;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** An outgoing stream: the port NAME_valid, data ports, and NAME_ready unless it is a burst. */
public final class Sender {
  private final ModuleBuilder module;
  private final Wire valid;
  private final Signal ready;
  private final List<String> data = new ArrayList<>();
  private final String name;
  private final OptionalInt burst;
  private boolean connected;

  Sender(ModuleBuilder module, String name, String stem, boolean hasReady, int burst) {
    this.module = module;
    this.valid = module.outputWire(stem + "valid");
    this.ready = hasReady ? module.input(stem + "ready", 1) : module.constant(1, 1);
    this.name = name;
    this.burst = hasReady ? OptionalInt.empty() : OptionalInt.of(burst);
    module.channel(name, stem, hasReady, data, burst, () -> connected);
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

  /** Ties NAME_valid to 1 or 0. */
  public Sender valid(long value) {
    return valid(valid.constant(value));
  }

  /** Sends a stream out, with a port for each of its fields. They may be X while valid is low. */
  public Sender connect(DataStream stream) {
    valid(stream.valid());
    stream.fields().forEach(this::data);
    burst.ifPresentOrElse(
        length -> stream.handshake().takeAsBurst("'" + name + "'", length),
        () -> stream.ready(ready));
    connected = true;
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
