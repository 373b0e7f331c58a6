package org.dithergen.hdl;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An incoming stream: the port NAME_valid, data ports, and NAME_ready unless it is a burst. */
public final class Receiver {
  private final ModuleBuilder module;
  private final Signal valid;
  private final @Nullable Wire ready;
  private final Map<String, Signal> data = new LinkedHashMap<>();
  private final Supplier<Handshake> handshake;

  Receiver(ModuleBuilder module, String name, String stem, boolean hasReady, int burst) {
    this.module = module;
    this.valid = module.input(stem + "valid", 1);
    this.ready = hasReady ? module.outputWire(stem + "ready") : null;
    module.channel(name, stem, hasReady, data.keySet(), burst, () -> false);
    this.handshake =
        () -> Handshake.watched(module, name, valid, Optional.ofNullable(ready), burst);
  }

  /** Declares an unsigned input port that a beat carries. */
  public Signal data(String port, int width) {
    return data(port, Shape.unsigned(width));
  }

  /** Declares an input port that a beat carries. */
  public Signal data(String port, Shape shape) {
    Signal value = module.input(port, shape);
    data.put(port, value);
    return value;
  }

  /** Returns the stream, with a field for each data port that is declared so far. */
  public DataStream stream() {
    return new DataStream(handshake.get(), data);
  }

  /** Returns whether a beat is on offer. */
  public Signal valid() {
    return valid;
  }

  /** Drives NAME_ready. */
  public void ready(Signal value) {
    if (ready == null) {
      throw valid.draft.error(valid + " is a burst and has no ready; use receiver()");
    }
    ready.drive(value);
  }

  /** Ties NAME_ready to 1 or 0. */
  public void ready(long value) {
    ready(valid.constant(value));
  }

  /** Returns whether a beat is transferred at the coming clock edge. */
  public Signal fire() {
    return ready == null ? valid : valid.and(ready);
  }
}
