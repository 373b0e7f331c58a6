package org.dithergen.prove;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.blocks.common.ModuloCounter;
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

/**
 * Hardware around a design that drives its streams by their rules, and has two outputs for each
 * property. Its own inputs are free for the prover to choose.
 */
final class ProofBench {
  /** Starts the name of the input that stands for one of the design's. */
  static final String FREE = "free_";

  final ModuleBuilder m = new ModuleBuilder("dithergen__harness");
  final Instance dut;

  /** By their properties' outputs, for how many cycles each request has been refused. */
  final Map<String, Signal> waits = new LinkedHashMap<>();

  /**
   * Something to prove.
   *
   * @param broken the output that goes high if it does not hold
   * @param trigger the output that goes high where it demands something of the design
   * @param span the most cycles from a trigger to the fault that it would show
   */
  record Property(String text, String broken, String trigger, int span) {}

  /**
   * An input stream as the bench drives it, with the value on each data port.
   *
   * @param waits whether its beat was on offer in the last cycle too
   */
  record Offer(
      Channel channel,
      Signal valid,
      Signal ready,
      Signal waits,
      Signal starts,
      Map<Port, Signal> data) {
    Signal taken() {
      return valid.and(ready);
    }
  }

  /** An output stream as the bench takes it. */
  record Sink(Channel channel, Signal valid, Signal ready) {
    Signal stalled() {
      return valid.and(ready.not());
    }
  }

  /** Turns any bits into a value that a data port may carry. */
  interface Legal {
    Signal of(Port port, Signal any, Signal lastOfBurst);
  }

  ProofBench(Module top) {
    dut = shell("dut", top);
  }

  /** An instance of a module whose Verilog is supplied apart. */
  Instance shell(String name, Module top) {
    OutsideVerilog shell = new OutsideVerilog(top.name(), "").clocking(top.clocking());
    if (top.isClocked()) {
      shell.clocked();
    }
    if (top.isResettable()) {
      shell.resettable();
    }
    for (Port port : top.ports()) {
      shell =
          port.isInput()
              ? shell.input(port.name(), port.shape())
              : shell.output(port.name(), port.shape());
    }
    return m.instance(name, shell.build());
  }

  Signal free(Port port) {
    return m.input(FREE + port.name(), port.shape());
  }

  Property property(String name, String text, Signal trigger, int span, Signal broken) {
    m.output(name + "_trigger", trigger);
    m.output(name, broken);
    return new Property(text, name, name + "_trigger", span);
  }

  Offer source(Channel in, Legal legal) {
    return source(in, m.constant(1, 1), legal);
  }

  /** The same where a new offer or burst may start only at some times. */
  Offer source(Channel in, Signal mayStart, Legal legal) {
    Signal ready = in.ready().map(port -> dut.output(port.name())).orElse(m.constant(1, 1));
    Register offered = m.register(in.name() + "_offered", 1).resetTo(0);
    Wire valid = m.wire(in.name() + "_valid", 1);
    ModuloCounter slot = ModuloCounter.count(m, in.name() + "_slot", in.burst(), valid);
    valid.drive(free(in.valid()).and(mayStart).or(offered).or(slot.value().any()));
    offered.next(valid.and(ready.not()));
    dut.connect(in.valid().name(), valid);
    Map<Port, Signal> data = new LinkedHashMap<>();
    for (Port port : in.data()) {
      Signal any = free(port);
      Register held = m.register("held_" + port.name(), port.shape());
      Signal value = mux(offered, held, mux(valid, legal.of(port, any, slot.last()), any));
      held.next(value);
      data.put(port, value);
      dut.connect(port.name(), value);
    }
    return new Offer(
        in,
        valid,
        ready,
        offered,
        m.wire("starts", valid.and(ready).and(slot.value().eq(0))),
        data);
  }

  Sink sink(Channel out) {
    Signal ready = out.ready().map(this::free).orElse(m.constant(1, 1));
    out.ready().ifPresent(port -> dut.connect(port.name(), ready));
    return new Sink(out, dut.output(out.valid().name()), ready);
  }

  Property holds(String name, String text, Sink sink) {
    Signal data =
        concat(
            Stream.concat(
                    Stream.of(sink.valid),
                    sink.channel.data().stream().map(port -> dut.output(port.name())))
                .toList());
    Signal waiting = m.delay("waiting", sink.stalled()).resetTo(0);
    return property(name, text, waiting, 1, waiting.and(m.delay("shown", data).ne(data)));
  }

  /** Counts the beats of an output with no ready within their run. */
  ModuloCounter slot(String name, Sink sink) {
    return ModuloCounter.count(m, name + "_slot", sink.channel().burst(), sink.valid());
  }

  /** That such a run has no gap, and that none of its beats is marked as wrong. */
  Property unbroken(String name, String text, Sink sink, ModuloCounter slot, Signal wrong) {
    return property(
        name,
        text,
        sink.valid(),
        sink.channel().burst(),
        mux(sink.valid(), wrong, slot.value().any()));
  }

  /** What every AXI4-Stream top promises. */
  Property quietAfterReset(List<Offer> offers, List<Sink> sinks) {
    Signal wasReset = m.delay("was_reset", m.constant(1, 0)).resetTo(1);
    Signal awake =
        Stream.concat(offers.stream().map(Offer::ready), sinks.stream().map(Sink::valid))
            .reduce(m.constant(1, 0), Signal::or);
    return property(
        "quiet", "a reset leaves every tready and tvalid low", wasReset, 1, wasReset.and(awake));
  }

  /** The text has a %s for the limit. */
  Property grantedWithin(String name, String text, int limit, Signal asked, Signal granted) {
    Signal refused = m.wire(name + "_refused", asked.and(granted.not()));
    Signal waited =
        m.feedback(
            name + "_waited",
            Shape.bitsFor(limit),
            now -> mux(refused, now.add(1), now.constant(0)));
    waits.put(name, waited);
    return property(name, text.formatted(limit), asked, limit, refused.and(waited.eq(limit)));
  }
}
