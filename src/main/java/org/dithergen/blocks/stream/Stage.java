package org.dithergen.blocks.stream;

import java.util.Optional;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Generator;
import org.dithergen.random.Precision;
import org.dithergen.spec.Slots;

/**
 * One frame's worth of a block: its timer, and the random bits drawn while it runs.
 *
 * @param heading that of its section in the Verilog
 */
public record Stage(
    ModuleBuilder m,
    String heading,
    Slots slots,
    Halvings halvings,
    FrameTimer timer,
    Randomness.Tap perFrame,
    Randomness.Tap perPulse) {
  /**
   * How often the longest frame is halved: as a stage starts, and from then on. Without a port,
   * neither has bits.
   */
  public record Halvings(Signal atStart, Signal held) {}

  public int length() {
    return slots.length();
  }

  /** From a stage's start to the cycle in which a counter shows what the stage made. */
  public static int pitch(int length) {
    return length + 2;
  }

  /**
   * Adds a stage.
   *
   * @param index how many stages follow it
   * @param cycle when it starts, counted from the operation's first input
   */
  public static Stage place(
      ModuleBuilder m, Randomness random, int length, Signal start, int index, int cycle) {
    Signal none = m.constant(0, 0);
    return place(m, random, Slots.plain(length), new Halvings(none, none), start, index, cycle);
  }

  static Stage place(
      ModuleBuilder m,
      Randomness random,
      Slots slots,
      Halvings halvings,
      Signal start,
      int index,
      int cycle) {
    m.section(heading(index));
    FrameTimer timer = FrameTimer.place(m, name(index), slots, start, halvings.atStart);
    return around(m, random, slots, halvings, timer, index, cycle);
  }

  /** As {@link #place}, for frames whose timing comes from elsewhere. */
  public static Stage around(
      ModuleBuilder m, Randomness random, int length, FrameTimer timer, int index, int cycle) {
    Signal none = m.constant(0, 0);
    return around(m, random, Slots.plain(length), new Halvings(none, none), timer, index, cycle);
  }

  private static Stage around(
      ModuleBuilder m,
      Randomness random,
      Slots slots,
      Halvings halvings,
      FrameTimer timer,
      int index,
      int cycle) {
    return new Stage(
        m,
        heading(index),
        slots,
        halvings,
        timer,
        random.stream(name(index), Generator.Rate.FRAME, index, timer.start(), cycle, 1),
        random.stream(
                index == 0 ? "pulse" : "sample_pulse",
                Generator.Rate.PULSE,
                index,
                timer.active(),
                cycle + 1,
                slots.cycles())
            .inEachCycle(slots.perCycle()));
  }

  static String name(int index) {
    return index == 0 ? "frame" : "sample";
  }

  private static String heading(int index) {
    return index == 0
        ? "The frame"
        : "The sample: a frame that is only counted, so that the next one can spread its ones";
  }

  /**
   * This stage for pulses that follow its slots by some cycles: nothing loads until they are
   * through. Its timer's last is theirs.
   */
  Stage lagging(int cycles) {
    Signal last = Delays.flag(enter(), "last_lag", timer.last(), cycles, m.constant(1, 1));
    m.comment("High once the last slot has left the pipeline, and until the next frame starts.");
    Register drained =
        m.register("drained", 1).resetTo(1).when(timer.start(), 0).when(last, 1).otherwiseHold();
    return new Stage(
        m,
        heading,
        slots,
        halvings,
        new FrameTimer(timer.start(), drained, timer.active(), last, timer.slot()),
        perFrame,
        perPulse);
  }

  /** Puts what follows into this stage's section, and returns the module. */
  public ModuleBuilder enter() {
    return m.section(heading);
  }

  /** Places a module that a {@link FrameMaker} made, with its load and slot inputs connected. */
  public Instance frameMaker(String name, Module module) {
    Instance instance = enter().instance(name, module).connect("load", timer.free());
    if (module.port("halvings").isPresent()) {
      instance.connect("halvings", halvings.atStart);
    }
    return module.port("slot").isPresent() ? instance.connect("slot", timer.slot()) : instance;
  }

  /** A frame with this many ones, evenly spaced from a random phase. */
  public Signal spread(Signal count) {
    return spread(
        "spread",
        count,
        perFrame.choose("phase", length(), Precision.choiceBits(length())),
        Optional.empty());
  }

  /** A frame with this many ones, evenly spaced; given an advance, it moves on only then. */
  Signal spread(String name, Signal count, Signal phase, Optional<Signal> advance) {
    Instance spreader = frameMaker(name, SpreadFrames.spreader(slots, advance.isPresent()));
    advance.ifPresent(signal -> spreader.connect("advance", signal));
    return spreader.connect("count", count).connect("start_phase", phase).output("pulse");
  }

  /** The stage's pulses as a registered frame, one cycle behind the slots. */
  public PulseStream registered(String name, Signal pulse) {
    return PulseStream.registered(
        enter(), name, new PulseStream(timer.active(), pulse, timer.last()));
  }

  /**
   * The number of ones in the stage's pulses, from a {@link #pitch} after its start until the next.
   */
  Signal count(String name, Signal pulse) {
    Signal clean = enter().register(name + "_pulse", 1).resetTo(0).next(timer.active().and(pulse));
    return m.wire(
        name + "_count", Tally.place(m, name + "_counter", length(), timer.start(), clean));
  }
}
