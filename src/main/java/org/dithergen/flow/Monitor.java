package org.dithergen.flow;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.catalog.Calculation;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.OutsideVerilog;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.verify.Subject;

/**
 * Hardware around a design that gives it any legal input, and has one output for each property,
 * which goes high if the property is broken. Its own inputs are free for the prover to choose.
 */
final class Monitor {
  /** The text of each property by the name of its output. */
  final Map<String, String> properties = new LinkedHashMap<>();

  final Module module;

  /** More operations than any block holds at once. */
  private static final int COUNT_BITS = 4;

  private final ModuleBuilder m;
  private final Design design;
  private final Instance dut;
  private final List<Signal> operands = new ArrayList<>();

  Monitor(Subject subject) {
    design = subject.design();
    m = new ModuleBuilder("dithergen__monitor");
    OutsideVerilog shell = new OutsideVerilog(design.name(), "").clocked().resettable();
    for (Port port : design.module().ports()) {
      shell =
          port.isInput()
              ? shell.input(port.name(), port.shape())
              : shell.output(port.name(), port.shape());
    }
    dut = m.instance("dut", shell.build());
    design.module().port("entropy").ifPresent(port -> dut.connect("entropy", free(port)));
    List<Signal> starts = design.inputs().stream().map(this::source).toList();
    Channel out = design.output();
    Signal valid = dut.output(out.valid().name());
    Signal ready = out.ready().map(this::free).orElse(m.constant(1, 1));
    out.ready().ifPresent(port -> dut.connect(port.name(), ready));
    List<Signal> data = out.data().stream().map(port -> dut.output(port.name())).toList();
    Signal ends = m.wire("ends", valid.and(ready));
    Signal count = data.get(0);
    if (out.ready().isPresent()) {
      Signal waiting = m.delay("waiting", valid.and(ready.not())).resetTo(0);
      property(
          "holds",
          "valid and data hold until the transfer",
          waiting.and(valid.not().or(m.delay("shown", concat(data)).ne(concat(data)))));
    } else if (data.size() == 2) {
      Signal slot = slots("out_slot", out.burst(), valid);
      Signal last = slot.eq(out.burst() - 1L);
      property(
          "frames",
          "a frame is exactly N pulses in a row, and pulse_last marks the N-th",
          mux(valid, data.get(1).ne(last), slot.any()));
      Register before = m.register("ones", Shape.bitsFor(out.burst())).resetTo(0);
      count = before.add(data.get(0).extend(before.width()));
      before.nextWhen(valid, mux(last, before.constant(0), count));
      ends = ends.and(last);
    }
    if (starts.size() == 1 && design.behaviour().answersEach()) {
      follow(subject, starts.get(0), valid, ends, count);
    }
    module = m.build();
  }

  private Signal free(Port port) {
    return m.input("free_" + port.name(), port.shape());
  }

  private void property(String name, String text, Signal broken) {
    properties.put(name, text);
    m.output(name, broken);
  }

  private Signal slots(String name, int length, Signal advance) {
    return m.feedback(
        name,
        Shape.bitsFor(length),
        slot -> mux(advance, mux(slot.eq(length - 1L), slot.constant(0), slot.add(1)), slot));
  }

  /** Drives a stream by its rules, and returns the cycles in which an operation starts. */
  private Signal source(Channel in) {
    Signal ready = in.ready().map(port -> dut.output(port.name())).orElse(m.constant(1, 1));
    Register offered = m.register(in.name() + "_offered", 1).resetTo(0);
    Wire valid = m.wire(in.name() + "_valid", 1);
    Signal slot = slots(in.name() + "_slot", in.burst(), valid);
    valid.drive(free(in.valid()).or(offered).or(slot.any()));
    offered.next(valid.and(ready.not()));
    dut.connect(in.valid().name(), valid);
    for (Port port : in.data()) {
      Signal value = free(port);
      if (in.ready().isEmpty() && port.name().endsWith("_last")) {
        value = mux(valid, slot.eq(in.burst() - 1L), value);
      } else if (design.behaviour() instanceof Calculation block) {
        long largest = block.operands().get(operands.size()).largest();
        value = mux(valid.and(value.gt(largest)), value.constant(largest), value);
      }
      Register held = m.register("held_" + port.name(), port.shape());
      operands.add(mux(offered, held, value));
      held.next(operands.get(operands.size() - 1));
      dut.connect(port.name(), operands.get(operands.size() - 1));
    }
    return m.wire("starts", valid.and(ready).and(slot.eq(0)));
  }

  /** Pairs results with operations. The prover picks one operation, whose operands are kept. */
  private void follow(Subject subject, Signal starts, Signal valid, Signal ends, Signal count) {
    Signal open =
        m.feedback(
            "open",
            COUNT_BITS,
            now -> now.add(starts.extend(COUNT_BITS)).subtract(ends.extend(COUNT_BITS)));
    property(
        "no_surplus",
        "no result appears without its operands",
        valid.and(open.eq(0)).or(open.all()));
    int bits = Shape.bitsFor(subject.latency() + 1L);
    Signal silence =
        m.feedback(
            "silence", bits, now -> mux(open.any().and(valid.not()), now.add(1), now.constant(0)));
    property(
        "answers",
        "a result that is due comes within the latency, without waiting for ready",
        silence.ge(subject.latency()));
    design
        .claim()
        .ifPresent(
            claim -> {
              Register watching = m.register("watching", 1).resetTo(0);
              Signal picks =
                  m.wire("picks", starts.and(m.input("any_pick", 1)).and(watching.not()));
              Register ahead = m.register("ahead", COUNT_BITS).resetTo(0);
              Signal arrives = m.wire("arrives", watching.and(ends).and(ahead.eq(0)));
              watching.next(picks.or(watching.and(arrives.not())));
              ahead.next(
                  mux(
                      picks,
                      open.subtract(ends.extend(COUNT_BITS)),
                      ahead.subtract(watching.and(ends).and(ahead.any()).extend(COUNT_BITS))));
              List<Signal> kept =
                  operands.stream()
                      .<Signal>map(x -> m.register("picked", x.shape()).nextWhen(picks, x))
                      .toList();
              property(
                  "in_bounds", claim.text(), arrives.and(claim.holds().apply(kept, count).not()));
            });
  }
}
