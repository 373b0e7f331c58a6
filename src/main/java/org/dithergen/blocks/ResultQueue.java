package org.dithergen.blocks;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.StreamSpec;

/**
 * The handshakes of a core. A finished count waits in its counter, or in a register behind it,
 * until it is taken; operands are accepted only while such a place is left for their result.
 */
final class ResultQueue {
  private ResultQueue() {}

  /** A pipeline whose operations leave room for a frame, its count, and the cycle that takes it. */
  static Pipeline pipeline(ModuleBuilder m, StreamSpec spec, Receiver in, int stages) {
    return new Pipeline(
        m, spec, in.fire(), stages, Encoders.dividerSteps(spec), Stage.pitch(spec.length()) + 1);
  }

  /** Ends a core whose result is the count of the last stage's registered frame. */
  static Blueprint count(Pipeline pipeline, Receiver in, PulseStream frame) {
    Stage stage = pipeline.stage(0);
    Signal count =
        PulseCounter.tally(
            pipeline.m, "counter", stage.length(), stage.timer().start(), frame.pulse());
    return finish(pipeline, in, frame.last(), Map.of("result", count));
  }

  /**
   * Drives both handshakes, and builds the module.
   *
   * @param ended high in the cycle before the results are complete
   * @param results the output ports by name, which hold until the last stage starts again
   */
  static Blueprint finish(
      Pipeline pipeline, Receiver in, Signal ended, Map<String, Signal> results) {
    ModuleBuilder m = pipeline.m;
    int counted = pipeline.lastStart() + Stage.pitch(pipeline.stage(0).length());
    int places = 1;
    while (places * pipeline.interval() < counted + places) {
      places++;
    }
    Sender out = m.sender("out");
    Map<String, Signal> data = new LinkedHashMap<>(results);
    List<Register> full = new ArrayList<>();
    for (int place = 0; place < places; place++) {
      full.add(m.register(place == 0 ? "counted" : "queue" + place + "_full", 1).resetTo(0));
    }
    Signal arrives = ended;
    for (int place = 0; place < places; place++) {
      // A result moves on if any later place is empty, or the last is being emptied.
      Signal room = out.ready();
      for (Register later : full.subList(place + 1, places)) {
        room = room.or(later.not());
      }
      Register here = full.get(place);
      here.next(arrives.or(here.and(room.not())));
      if (place + 1 < places) {
        String prefix = "queue" + (place + 1) + "_";
        Signal moves = m.wire(prefix + "load", here.and(room));
        data.replaceAll(
            (name, value) ->
                m.register(prefix + name, value.shape()).resetTo(0).nextWhen(moves, value));
        arrives = moves;
      }
    }
    out.valid(full.get(places - 1));
    data.forEach(out::data);

    m.comment("How many more results could wait here if out_ready stayed low.");
    Register credits = m.register("credits", Shape.bitsFor(places)).resetTo(places);
    credits.next(
        credits
            .add(out.fire().extend(credits.width()))
            .subtract(in.fire().extend(credits.width())));
    in.ready(
        places == 1 && pipeline.lastStart() == 0 ? credits : credits.any().and(pipeline.free()));
    List<Blueprint.Draw> draws = pipeline.random.finish();
    return new Blueprint(m.build(), counted + places - 1, pipeline.interval(), draws);
  }
}
