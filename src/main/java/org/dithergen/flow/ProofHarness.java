package org.dithergen.flow;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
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
import org.dithergen.verify.DesignUnderTest;

/**
 * Hardware around a design that gives it any legal input, and has two outputs for each property.
 * Its own inputs are free for the prover to choose.
 */
final class ProofHarness {
  final List<Property> properties = new ArrayList<>();
  final Module module;

  /** More operations than any block holds at once. */
  private static final int COUNT_BITS = 4;

  private final ModuleBuilder m;
  private final Design design;
  private final Instance dut;
  private final Map<String, Signal> operands = new LinkedHashMap<>();

  /**
   * Something to prove.
   *
   * @param broken the output that goes high if it does not hold
   * @param trigger the output that goes high where it demands something of the design
   * @param span the most cycles from a trigger to the fault that it would show
   */
  record Property(String text, String broken, String trigger, int span) {}

  /** A result, and the cycle in which it is complete and leaves. */
  private record Result(Signal ends, Signal value) {}

  /** An input stream as the harness drives it. */
  private record Offer(Channel channel, Signal valid, Signal ready, Signal starts) {
    Signal taken() {
      return valid.and(ready);
    }
  }

  ProofHarness(DesignUnderTest subject) {
    design = subject.design();
    m = new ModuleBuilder("dithergen__harness");
    OutsideVerilog shell = new OutsideVerilog(design.name(), "").clocked().resettable();
    for (Port port : design.module().ports()) {
      shell =
          port.isInput()
              ? shell.input(port.name(), port.shape())
              : shell.output(port.name(), port.shape());
    }
    dut = m.instance("dut", shell.build());
    design.entropyPort().ifPresent(port -> dut.connect(port.name(), free(port)));
    Protocol protocol = design.protocol();
    List<Offer> offers =
        IntStream.range(0, protocol.inputs().size())
            .mapToObj(i -> source(design.inputs().get(i), protocol.inputs().get(i)))
            .toList();
    Channel out = design.output();
    Signal valid = dut.output(out.valid().name());
    Signal ready = out.ready().map(this::free).orElse(m.constant(1, 1));
    out.ready().ifPresent(port -> dut.connect(port.name(), ready));
    Result result =
        switch (protocol.output().kind()) {
          case HANDSHAKE -> held(protocol.output(), valid, ready);
          case FRAMES -> framed(protocol.output(), valid);
          case STROBE -> new Result(valid, output(protocol.output(), Field.Role.NUMBER));
        };
    if (protocol.answersEach()) {
      follow(subject, offers.get(0).starts, valid, result.ends, result.value);
    }
    progress(subject, offers, valid, valid.and(ready.not()));
    module = m.build();
  }

  private Signal output(PortStream stream, Field.Role role) {
    return dut.output(stream.field(role).port());
  }

  private Result held(PortStream out, Signal valid, Signal ready) {
    Signal data = concat(out.fields().stream().map(field -> dut.output(field.port())).toList());
    Signal waiting = m.delay("waiting", valid.and(ready.not())).resetTo(0);
    property(
        "holds",
        "valid and data hold until the transfer",
        waiting,
        1,
        waiting.and(valid.not().or(m.delay("shown", data).ne(data))));
    return new Result(m.wire("ends", valid.and(ready)), output(out, Field.Role.NUMBER));
  }

  private Result framed(PortStream out, Signal valid) {
    ModuloCounter slot = ModuloCounter.count(m, "out_slot", out.frame(), valid);
    property(
        "frames",
        "a frame is exactly N pulses in a row, and pulse_last marks the N-th",
        valid,
        out.frame(),
        mux(valid, output(out, Field.Role.LAST).ne(slot.last()), slot.value().any()));
    Register before = m.register("ones", Shape.bitsFor(out.frame())).resetTo(0);
    Signal count = before.add(output(out, Field.Role.PULSE).extend(before.width()));
    before.nextWhen(valid, mux(slot.last(), before.constant(0), count));
    return new Result(m.wire("ends", valid.and(slot.last())), count);
  }

  private Signal free(Port port) {
    return m.input("free_" + port.name(), port.shape());
  }

  private void property(String name, String text, Signal trigger, int span, Signal broken) {
    properties.add(new Property(text, name, name + "_trigger", span));
    m.output(name + "_trigger", trigger);
    m.output(name, broken);
  }

  /** Drives a stream by its rules. */
  private Offer source(Channel in, PortStream stream) {
    Signal ready = in.ready().map(port -> dut.output(port.name())).orElse(m.constant(1, 1));
    Register offered = m.register(in.name() + "_offered", 1).resetTo(0);
    Wire valid = m.wire(in.name() + "_valid", 1);
    ModuloCounter slot = ModuloCounter.count(m, in.name() + "_slot", stream.frame(), valid);
    valid.drive(free(in.valid()).or(offered).or(slot.value().any()));
    offered.next(valid.and(ready.not()));
    dut.connect(in.valid().name(), valid);
    for (Field field : stream.fields()) {
      Port port = design.module().port(field.port()).orElseThrow();
      Signal any = free(port);
      long largest = field.format().largestCode();
      Signal legal =
          switch (field.role()) {
            case NUMBER -> mux(any.gt(largest), any.constant(largest), any);
            case PULSE -> any;
            case LAST -> stream.hasFrames() ? slot.last() : any;
          };
      Register held = m.register("held_" + port.name(), port.shape());
      Signal value = mux(offered, held, mux(valid, legal, any));
      held.next(value);
      operands.put(port.name(), value);
      dut.connect(port.name(), value);
    }
    return new Offer(in, valid, ready, m.wire("starts", valid.and(ready).and(slot.value().eq(0))));
  }

  /** A stream with no ready cannot be refused, so it has no such property. */
  private void progress(DesignUnderTest subject, List<Offer> offers, Signal valid, Signal stalled) {
    int limit = design.behaviour().longestWait(subject.latency(), subject.interval());
    if (offers.isEmpty()) {
      grantedWithin(
          "flows",
          "a word is offered within %d cycle(s), again and again",
          limit,
          m.constant(1, 1),
          valid);
    }
    List<Signal> turns = turns(offers);
    for (int i = 0; i < offers.size(); i++) {
      Offer offer = offers.get(i);
      if (offer.channel.ready().isPresent()) {
        String name = offer.channel.name();
        String what =
            offers.size() == 1 ? "offered operands are" : "in its turn, a " + name + " element is";
        grantedWithin(
            name + "_moves",
            "while results are taken, " + what + " taken within %d cycles",
            limit,
            offer.valid.and(turns.get(i)).and(stalled.not()),
            offer.ready);
      }
    }
  }

  private void grantedWithin(String name, String text, int limit, Signal asked, Signal granted) {
    Signal refused = m.wire(name + "_refused", asked.and(granted.not()));
    Signal waited =
        m.feedback(
            name + "_waited",
            Shape.bitsFor(limit),
            now -> mux(refused, now.add(1), now.constant(0)));
    property(name, text.formatted(limit), asked, limit, refused.and(waited.eq(limit)));
  }

  /** When each stream is due. */
  private List<Signal> turns(List<Offer> offers) {
    Protocol protocol = design.protocol();
    if (protocol.turns().isEmpty()) {
      return Collections.nCopies(offers.size(), m.constant(1, 1));
    }
    Protocol.Turns turns = protocol.turns().get();
    Register firstDue = m.register("first_due", 1).resetTo(1);
    Signal first = offers.get(0).taken().and(firstDue);
    Signal second = offers.get(1).taken().and(firstDue.not());
    Signal firstEnds =
        first.and(ModuloCounter.count(m, "first_beat", turns.firstBeats(), first).last());
    Signal rowEnds =
        second.and(ModuloCounter.count(m, "row_beat", turns.rowBeats(), second).last());
    Signal lastRow =
        requireNonNull(operands.get(protocol.inputs().get(1).field(Field.Role.LAST).port()));
    firstDue.next(mux(firstDue, firstEnds.not(), rowEnds.and(lastRow)));
    return List.of(firstDue, firstDue.not());
  }

  /** Pairs results with operations. The prover picks one operation, whose operands are kept. */
  private void follow(
      DesignUnderTest subject, Signal starts, Signal valid, Signal ends, Signal count) {
    Signal open =
        m.feedback(
            "open",
            COUNT_BITS,
            now -> now.add(starts.extend(COUNT_BITS)).subtract(ends.extend(COUNT_BITS)));
    property(
        "no_surplus",
        "no result appears without its operands",
        valid,
        1,
        valid.and(open.eq(0)).or(open.all()));
    int bits = Shape.bitsFor(subject.latency() + 1L);
    Signal silence =
        m.feedback(
            "silence", bits, now -> mux(open.any().and(valid.not()), now.add(1), now.constant(0)));
    property(
        "answers",
        "a result that is due comes within the latency, without waiting for ready",
        open.any(),
        subject.latency(),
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
                  operands.values().stream()
                      .<Signal>map(x -> m.register("picked", x.shape()).nextWhen(picks, x))
                      .toList();
              property(
                  "in_bounds",
                  claim.text(),
                  arrives,
                  1,
                  arrives.and(claim.holds().apply(kept, count).not()));
            });
  }
}
