package org.dithergen.blocks;

import java.util.Optional;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Generator;

/** One frame's worth of a block: its timer, and the random bits drawn while it runs. */
record Stage(
    ModuleBuilder m,
    int length,
    FrameTimer timer,
    Randomness.Tap perFrame,
    Randomness.Tap perPulse) {
  /** From a stage's start to the cycle in which a counter shows what the stage made. */
  static int pitch(int length) {
    return length + 2;
  }

  /**
   * Adds a stage.
   *
   * @param index how many stages follow it
   * @param cycle when it starts, counted from the operation's first input
   */
  static Stage place(
      ModuleBuilder m, Randomness random, int length, Signal start, int index, int cycle) {
    FrameTimer timer = FrameTimer.place(m, index == 0 ? "frame" : "frame" + index, length, start);
    return around(m, random, length, timer, index, cycle);
  }

  /** As {@link #place}, for frames whose timing comes from elsewhere. */
  static Stage around(
      ModuleBuilder m, Randomness random, int length, FrameTimer timer, int index, int cycle) {
    return new Stage(
        m,
        length,
        timer,
        random.stream(Generator.Rate.FRAME, index, timer.start(), cycle, 1),
        random.stream(Generator.Rate.PULSE, index, timer.active(), cycle + 1, length));
  }

  /** Places one of the {@link Datapaths}, with its load and slot inputs connected. */
  Instance datapath(String name, Module module) {
    Instance instance = m.instance(name, module).connect("load", timer.free());
    return module.port("slot").isPresent() ? instance.connect("slot", timer.slot()) : instance;
  }

  /** A frame with this many ones, evenly spaced; given an advance, it moves on only then. */
  Signal spread(String name, Signal count, Signal phase, Optional<Signal> advance) {
    Instance spreader = datapath(name, Datapaths.spreader(length, advance.isPresent()));
    advance.ifPresent(signal -> spreader.connect("advance", signal));
    return spreader.connect("count", count).connect("start_phase", phase).output("pulse");
  }

  /** The stage's pulses as a registered frame, one cycle behind the slots. */
  PulseStream registered(String name, Signal pulse) {
    return PulseStream.registered(m, name, new PulseStream(timer.active(), pulse, timer.last()));
  }

  /**
   * The number of ones in the stage's pulses, from a {@link #pitch} after its start until the next.
   */
  Signal count(String name, Signal pulse) {
    Signal clean = m.register(name + "_pulse", 1).resetTo(0).next(timer.active().and(pulse));
    return PulseCounter.tally(m, name + "_counter", length, timer.start(), clean);
  }
}
