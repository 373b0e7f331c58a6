package org.dithergen.blocks.stream;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.LengthPort;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Slots;
import org.dithergen.spec.StreamSpec;

/**
 * The handshakes of a core. A finished count waits in its counter, or in a register behind it,
 * until it is taken; operands are accepted only while such a place is left for their result.
 */
public final class ResultQueue {
  private ResultQueue() {}

  /** An output port, whose value holds until the last stage starts again. */
  public record Result(String port, String comment, Signal value) {}

  /** A schedule whose operations leave room for a frame, its count, and the cycle that takes it. */
  public static FrameSchedule schedule(
      Randomness random, StreamSpec spec, Receiver in, int stages) {
    return schedule(random, spec, in, stages, 0);
  }

  /** The same where the last frame's pulses follow its slots by some cycles. */
  public static FrameSchedule schedule(
      Randomness random, StreamSpec spec, Receiver in, int stages, int lag) {
    return schedule(random, spec, Slots.plain(spec.length()), in, stages, lag);
  }

  /** The same for any slots. It declares their port, which must be the last of the operands. */
  public static FrameSchedule schedule(
      Randomness random, StreamSpec spec, Slots slots, Receiver in, int stages) {
    return schedule(random, spec, slots, in, stages, slots.arePlain() ? 0 : 1);
  }

  private static FrameSchedule schedule(
      Randomness random, StreamSpec spec, Slots slots, Receiver in, int stages, int lag) {
    int steps = Encoders.dividerSteps(spec, slots);
    int pitch = Stage.pitch(slots.cycles());
    // Frames of different lengths could run into each other, so those operations go one at a time.
    int before = slots.lengthPort() ? FrameSchedule.lastStart(slots, stages, steps) : 0;
    Signal halvings = LengthPort.declare(random.m, in, slots);
    return new FrameSchedule(
        random, slots, halvings, in, stages, steps, before + pitch + 1 + lag, lag);
  }

  /** Ends a core whose result is the count of the last stage's registered frame. */
  public static Blueprint count(
      FrameSchedule schedule, Receiver in, PulseStream frame, String comment) {
    return finish(
        schedule,
        in,
        frame.last(),
        List.of(new Result("result", comment, ones(schedule, "", frame))));
  }

  /** The count of a registered frame of the last stage, under names that start with the prefix. */
  public static Signal ones(FrameSchedule schedule, String prefix, PulseStream frame) {
    Stage stage = schedule.stage(0);
    ModuleBuilder m = stage.enter();
    Signal amount =
        stage.slots().arePlain()
            ? frame.pulse()
            : m.delay(
                    prefix + "amount",
                    Tally.amount(m, frame.pulse(), stage.slots(), stage.halvings().held()))
                .resetTo(0);
    return m.wire(
        prefix + "ones",
        Tally.place(m, prefix + "counter", stage.length(), stage.timer().start(), amount));
  }

  /**
   * Drives both handshakes, and builds the module.
   *
   * @param ended high in the cycle before the results are complete
   */
  public static Blueprint finish(
      FrameSchedule schedule, Receiver in, Signal ended, List<Result> results) {
    ModuleBuilder m = schedule.m;
    int counted = schedule.lastStart() + Stage.pitch(schedule.slots.cycles()) + schedule.lag();
    int places = 1;
    while (places * schedule.interval() < counted + places) {
      places++;
    }
    m.section(places == 1 ? "Hand the result over" : "Queue the results, and hand them over");
    Sender out = m.sender("out");
    queue(m, out, places, ended, results);
    Signal taken = m.wire("result_taken", out.fire());
    Signal accept = schedule.accept();
    Signal room;
    if (places == 1) {
      m.comment("High while no operation is under way and no result waits.");
      Register idle = m.register("idle", 1).resetTo(1);
      // As gates this is one iCE40 cell; as if and else, Yosys makes three of it.
      room = idle.next(taken.or(idle.and(accept.not())));
    } else {
      m.comment("How many more results could wait here if out_ready stayed low.");
      Register credits = m.register("credits", Shape.bitsFor(places));
      credits.resetTo(
          Constants.named(
              m, "places", "Where results can wait: the counter and the queue.", credits, places));
      room =
          credits
              .next(
                  credits
                      .add(taken.extend(credits.width()))
                      .subtract(accept.extend(credits.width())))
              .any();
    }
    schedule.ready(in, places == 1 && schedule.lastStart() == 0 ? room : room.and(schedule.free()));
    List<Blueprint.Draw> draws = schedule.random.finish();
    return new Blueprint(m.build(), counted + places - 1, schedule.interval(), draws);
  }

  /** Place 0 is the counter itself. */
  private static void queue(
      ModuleBuilder m, Sender out, int places, Signal ended, List<Result> results) {
    List<Register> full = new ArrayList<>();
    m.comment("High while a finished count waits in its counter.");
    for (int place = 0; place < places; place++) {
      full.add(m.register(place == 0 ? "counted" : "queue" + place + "_full", 1).resetTo(0));
    }
    // A result moves on if any later place is empty, or the last is being emptied.
    List<Signal> nextReady = new ArrayList<>(List.of(out.ready()));
    for (int place = places - 1; place > 0; place--) {
      nextReady.add(
          0, m.wire("queue" + place + "_ready", nextReady.get(0).or(full.get(place).not())));
    }
    List<Signal> data = new ArrayList<>(results.stream().map(Result::value).toList());
    Signal arrives = ended;
    for (int place = 0; place < places; place++) {
      Register here = full.get(place);
      here.next(arrives.or(here.and(nextReady.get(place).not())));
      if (place + 1 < places) {
        String prefix = "queue" + (place + 1) + "_";
        arrives = m.wire(prefix + "load", here.and(nextReady.get(place)));
        for (int i = 0; i < data.size(); i++) {
          data.set(
              i,
              m.register(prefix + results.get(i).port, data.get(i).shape())
                  .resetTo(0)
                  .nextWhen(arrives, data.get(i)));
        }
      }
    }
    out.valid(full.get(places - 1));
    for (int i = 0; i < data.size(); i++) {
      m.comment(results.get(i).comment);
      out.data(results.get(i).port, data.get(i));
    }
  }
}
