package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Arithmetic;
import org.dithergen.rounding.Conversion;

/**
 * The beats that enter a block which rounds: those of its ports, and in packets the zeros that fill
 * up the last scale group.
 *
 * @param samples the operands, in the order of their ports
 * @param mark high with the beat that ends a pass or a packet; it has no bits if nothing is marked
 * @param filling high while the beat on offer is such a filler
 */
record SampleIntake(
    List<Signal> samples, Signal mark, Signal filling, Signal enters, Pipeline pipeline) {
  /** Adds the ports of the samples and both handshakes, and starts the pipeline between them. */
  static SampleIntake place(ModuleBuilder m, Conversion conversion) {
    LaneNames lanes = new LaneNames(conversion.plan().lanes());
    Receiver in = m.receiver("in");
    List<Signal> samples = new ArrayList<>();
    for (Arithmetic.Input input : conversion.arithmetic().inputs(lanes.count())) {
      String port = Ports.name(input, lanes);
      String owner = input.lane().isPresent() ? lanes.owner(input.lane().getAsInt()) : "The";
      m.comment(owner + " " + Ports.meaning(input.operand(), port));
      samples.add(in.data(port, Ports.shape(input.operand().format())));
    }
    m.comment(meaningOfMark(conversion));
    Signal mark = in.data(Ports.MARK, conversion.hasMarks() ? 1 : 0);
    if (conversion.packets() && conversion.beats() > 1) {
      return filled(m, conversion.beats(), in, samples, mark);
    }
    Pipeline pipeline = m.pipeline(in, m.sender("out"));
    return new SampleIntake(samples, mark, m.constant(1, 0), in.fire(), pipeline);
  }

  private static String meaningOfMark(Conversion conversion) {
    if (!conversion.packets()) {
      return "High with the last channel of a pass.";
    }
    return "High with a packet's last beat. Zeros then fill its scale group"
        + (conversion.plan().marked() ? ", and end the pass over the channels." : ".");
  }

  private static SampleIntake filled(
      ModuleBuilder m, int beats, Receiver in, List<Signal> samples, Signal last) {
    m.section("Fill a packet's last scale group with zeros");
    Register filling = m.register("filling", 1).resetTo(0);
    Pipeline pipeline =
        m.pipeline(
            m.wire("offered", in.valid().or(filling)),
            enable -> in.ready(enable.and(filling.not())),
            m.sender("out"));
    Signal enters = m.wire("enters", pipeline.advance());
    Signal full = ModuloCounter.count(m, "entering_beat", beats, enters).last();
    Signal ending = m.wire("packet_ending", filling.or(last));
    filling.nextWhen(enters, ending.and(full.not()));
    LaneNames lanes = new LaneNames(samples.size());
    return new SampleIntake(
        lanes.each(lane -> m.wire(lanes.of("sample", lane), mux(filling, 0, samples.get(lane)))),
        m.wire("packet_ends", ending.and(full)),
        filling,
        enters,
        pipeline);
  }

  /** The random bits of the beat that enters. Fillers have those of the packet's last beat. */
  Signal entropy(ModuleBuilder m, Signal port) {
    return mux(
        filling, m.register("last_entropy", port.width()).nextWhen(filling.not(), port), port);
  }
}
