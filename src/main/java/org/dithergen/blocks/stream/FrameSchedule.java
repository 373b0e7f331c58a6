package org.dithergen.blocks.stream;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/**
 * The schedule of a block that takes operands: first the dividers, if the scheme has any, and then
 * its stages, one a frame after the other. Nothing in it ever stalls, so every step of an operation
 * comes a fixed number of cycles after its operands; {@link ResultQueue} holds new operands back
 * when their result would have no place to wait.
 */
public final class FrameSchedule {
  private static final String ACCEPT = "Take operands";
  private static final String DIVIDE = "Work out each operand's dither frame";

  public final ModuleBuilder m;
  public final Randomness random;

  final Slots slots;
  private final Signal halvings;
  private final int steps;
  private final int interval;
  private final Signal accept;
  private final Signal free;
  private final Signal dividing;

  /** Index 0 is the last stage. */
  private final List<Stage> stages = new ArrayList<>();

  private final int lag;

  /** Lays out the timers of a block whose last frame is not pipelined. */
  public FrameSchedule(
      Randomness random,
      StreamSpec spec,
      Receiver in,
      int stageCount,
      int steps,
      int leastInterval) {
    this(
        random,
        Slots.plain(spec.length()),
        random.m.constant(0, 0),
        in,
        stageCount,
        steps,
        leastInterval,
        0);
  }

  /**
   * Lays out the timers.
   *
   * @param halvings of the longest frame, with the operands. With such a port, operations must not
   *     overlap
   * @param steps what the slowest divider needs; 0 if there is none
   * @param leastInterval what the user of the last stage needs between operations
   * @param lag by how many cycles the last stage's pulses follow its slots
   */
  FrameSchedule(
      Randomness random,
      Slots slots,
      Signal halvings,
      Receiver in,
      int stageCount,
      int steps,
      int leastInterval,
      int lag) {
    this.lag = lag;
    this.m = random.m;
    this.random = random;
    this.slots = slots;
    this.halvings = halvings;
    this.steps = steps;
    int pitch = Stage.pitch(slots.cycles());
    this.interval = Math.max(Math.max(leastInterval, lead()), stageCount > 1 ? pitch : 1);
    m.section(ACCEPT);
    accept = m.wire("accept", in.fire());
    Signal start = accept;
    FrameTimer spacing = null;
    if (steps > 0 || stageCount > 1) {
      int apart = slots.lengthPort() ? lead() : interval;
      m.comment(
          slots.lengthPort()
              ? "Times the dividers."
              : "Keeps operations " + interval + " cycles apart.");
      spacing = FrameTimer.place(m, "spacing", apart, start);
    }
    Signal held =
        m.register("halvings_held", halvings.width()).resetTo(0).nextWhen(accept, halvings);
    if (spacing != null && steps > 0) {
      m.section(DIVIDE);
      Register busy = m.register("dividing", 1).resetTo(0);
      Signal last =
          Constants.named(
              m, "last_step", "The dividers give one bit a step.", spacing.slot(), steps - 1L);
      Signal lastStep = m.wire("last_step", busy.and(spacing.slot().eq(last)));
      dividing = busy.next(start.or(busy.and(lastStep.not())));
      start = m.delay("divided", lastStep).resetTo(0);
    } else {
      dividing = m.constant(1, 0);
    }
    for (int index = stageCount - 1; index >= 0; index--) {
      int cycle = lead() + stages.size() * pitch;
      Stage.Halvings own = new Stage.Halvings(cycle == 0 ? halvings : held, held);
      stages.add(0, Stage.place(m, random, slots, own, start, index, cycle));
      if (index > 0) {
        Signal ended =
            m.delay(Stage.name(index) + "_ended", stages.get(0).timer().last()).resetTo(0);
        start = m.delay(Stage.name(index) + "_counted", ended).resetTo(0);
      }
    }
    free = (spacing != null ? spacing : stages.get(0).timer()).free();
    if (lag > 0) {
      stages.set(0, stages.get(0).lagging(lag));
    }
  }

  int lag() {
    return lag;
  }

  private int lead() {
    return lastStart(slots, 1, steps);
  }

  /** High where operands are taken. */
  public Signal accept() {
    return accept;
  }

  /**
   * Drives the input stream's ready, which the Verilog has beside the other half of the handshake.
   */
  public void ready(Receiver in, Signal ready) {
    m.section(ACCEPT);
    in.ready(ready);
  }

  /** Whether enough cycles have passed for new operands, as far as the stages are concerned. */
  public Signal free() {
    return free;
  }

  /** High where the dividers take a step. */
  Signal dividing() {
    return dividing;
  }

  /** Of the longest frame, in the cycle that accepts operands. */
  Signal halvings() {
    return halvings;
  }

  int stageCount() {
    return stages.size();
  }

  public int interval() {
    return interval;
  }

  /** When the last stage starts, counted from the cycle that accepts operands. */
  public int lastStart() {
    return lastStart(slots, stages.size(), steps);
  }

  /** The same for so many stages, after a divider of so many steps. */
  static int lastStart(Slots slots, int stages, int steps) {
    return (steps == 0 ? 0 : steps + 1) + (stages - 1) * Stage.pitch(slots.cycles());
  }

  public Stage stage(int index) {
    return stages.get(index);
  }

  /** Takes an operand in the cycle that accepts it. */
  public Operand operand(String name, Signal x, StreamSpec spec) {
    Map<String, Signal> parts = new LinkedHashMap<>();
    m.section(steps == 0 ? ACCEPT : DIVIDE);
    if (!Encoders.divides(spec, slots)) {
      parts.put("x", steps == 0 ? x : m.register(name + "_waiting", x.width()).nextWhen(free, x));
    } else {
      parts.putAll(
          DeltaDivider.place(
              m,
              name + "_divider",
              spec,
              slots,
              new DeltaDivider.Inputs(free, dividing, x, halvings)));
    }
    return new Operand(name, spec, parts, true);
  }

  /** An operand that never changes. */
  public Operand constant(String name, long code, StreamSpec spec) {
    Map<String, Signal> parts =
        Encoders.divides(spec)
            ? DeltaDivider.constant(m, name, code, spec)
            : Map.of(
                "x",
                Constants.named(
                    m,
                    name,
                    "Stands for %s / 2^%s.".formatted(code, spec.width()),
                    m.constant(spec.width(), 0),
                    code));
    return new Operand(name, spec, parts, false);
  }

  /** An operand as the frame makers take it, held for as many stages as need it. */
  public final class Operand {
    final StreamSpec spec;
    private final String name;
    private final boolean varies;
    private final Map<Integer, Map<String, Signal>> byStage = new HashMap<>();

    private Operand(String name, StreamSpec spec, Map<String, Signal> parts, boolean varies) {
      this.name = name;
      this.spec = spec;
      this.varies = varies;
      byStage.put(stages.size() - 1, parts);
    }

    /** The frame maker's inputs by name, valid in the cycle that starts the stage. */
    public Map<String, Signal> at(int stage) {
      Map<String, Signal> parts = byStage.get(stage);
      if (parts == null) {
        parts = new LinkedHashMap<>(at(stage + 1));
        if (varies) {
          stage(stage + 1).enter();
          Signal start = stage(stage + 1).timer().start();
          parts.replaceAll(
              (part, value) ->
                  m.register(name + (part.equals("x") ? "" : "_" + part) + "_held", value.width())
                      .nextWhen(start, value));
        }
        byStage.put(stage, parts);
      }
      return parts;
    }
  }
}
