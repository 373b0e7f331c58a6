package org.dithergen.blocks.stream;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.dithergen.hdl.Signal;

/**
 * Keeps track of how many cycles each signal of the last stage lags behind its slot. In a pipelined
 * block a register follows each node. A spread frame needs only to be told when it is used, so it
 * can run any number of cycles late; pulses that belong to a slot are delayed to meet it. Otherwise
 * every lag is 0.
 */
final class Lags {
  private final Stage stage;
  private final Map<Signal, Signal> delayed = new HashMap<>();
  private boolean pipelined;

  /** A signal that belongs to the slot of so many cycles ago. */
  record Timed(String name, Signal signal, int lag) {
    Timed not() {
      return new Timed("not_" + name, signal.not(), lag);
    }
  }

  Lags(Stage stage, boolean pipelined) {
    this.stage = stage;
    this.pipelined = pipelined;
  }

  private Timed active() {
    return new Timed("active", stage.timer().active(), 0);
  }

  /**
   * Where the whole result is used. Between frames an unpipelined block loads, so that need not
   * say.
   */
  Timed everySlot() {
    return pipelined ? active() : new Timed("always", stage.m().constant(1, 1), 0);
  }

  /** A result as a registered frame. */
  PulseStream registered(String name, Timed pulse) {
    return PulseStream.registered(
        stage.enter(),
        name,
        new PulseStream(at(active(), pulse.lag), pulse.signal, stage.timer().last()));
  }

  Timed wire(String name, Signal value, int lag) {
    return new Timed(name, stage.enter().wire(name, value), lag);
  }

  /**
   * The signal as it is for a later lag. A reset empties the way, so that no stale slot moves a
   * frame.
   */
  Signal at(Timed early, int lag) {
    Signal value = early.signal;
    for (int step = early.lag + 1; step <= lag; step++) {
      String name = early.name + "_lag" + step;
      value =
          delayed.computeIfAbsent(value, before -> stage.enter().delay(name, before).resetTo(0));
    }
    return value;
  }

  /** A node's result, behind its register if it has one. */
  Timed cut(Timed result, int earliest) {
    int lag = Math.max(earliest, result.lag + (pipelined ? 1 : 0));
    return new Timed(result.name, at(result, lag), lag);
  }

  /**
   * The pulse of an encoder whose advance is the use; a frame that does not wait for that keeps to
   * the slots.
   */
  Timed leaf(String name, Signal pulse, boolean waits, Timed used) {
    return cut(new Timed(name, pulse, waits ? used.lag : 0), used.lag);
  }

  Timed both(String name, Timed a, Timed b) {
    int lag = Math.max(a.lag, b.lag);
    return wire(name, at(a, lag).and(at(b, lag)), lag);
  }

  /** Places something with no register in it. */
  Timed withinOneCycle(Supplier<Timed> placing) {
    boolean outside = pipelined;
    pipelined = false;
    Timed result = placing.get();
    pipelined = outside;
    return result;
  }

  static int latest(List<Timed> signals) {
    return signals.stream().mapToInt(Timed::lag).max().orElseThrow();
  }
}
