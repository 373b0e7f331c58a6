package org.dithergen.flow;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.dithergen.catalog.Calculation;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.MatrixProducts;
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
  private final List<Signal> operands = new ArrayList<>();

  /**
   * Something to prove.
   *
   * @param broken the output that goes high if it does not hold
   * @param trigger the output that goes high where it demands something of the design
   * @param span the most cycles from a trigger to the fault that it would show
   */
  record Property(String text, String broken, String trigger, int span) {}

  /** An input stream as the monitor drives it. */
  private record Offer(Channel channel, Signal valid, Signal ready, Signal starts) {
    Signal taken() {
      return valid.and(ready);
    }
  }

  ProofHarness(DesignUnderTest subject) {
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
    List<Offer> offers = design.inputs().stream().map(this::source).toList();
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
          waiting,
          1,
          waiting.and(valid.not().or(m.delay("shown", concat(data)).ne(concat(data)))));
    } else if (data.size() == 2) {
      Signal slot = slots("out_slot", out.burst(), valid);
      Signal last = slot.eq(out.burst() - 1L);
      property(
          "frames",
          "a frame is exactly N pulses in a row, and pulse_last marks the N-th",
          valid,
          out.burst(),
          mux(valid, data.get(1).ne(last), slot.any()));
      Register before = m.register("ones", Shape.bitsFor(out.burst())).resetTo(0);
      count = before.add(data.get(0).extend(before.width()));
      before.nextWhen(valid, mux(last, before.constant(0), count));
      ends = ends.and(last);
    }
    if (offers.size() == 1 && design.behaviour().answersEach()) {
      follow(subject, offers.get(0).starts, valid, ends, count);
    }
    progress(subject, offers, valid, valid.and(ready.not()));
    module = m.build();
  }

  private Signal free(Port port) {
    return m.input("free_" + port.name(), port.shape());
  }

  private void property(String name, String text, Signal trigger, int span, Signal broken) {
    properties.add(new Property(text, name, name + "_trigger", span));
    m.output(name + "_trigger", trigger);
    m.output(name, broken);
  }

  private Signal slots(String name, int length, Signal advance) {
    return m.feedback(
        name,
        Shape.bitsFor(length),
        slot -> mux(advance, mux(slot.eq(length - 1L), slot.constant(0), slot.add(1)), slot));
  }

  /** Drives a stream by its rules. */
  private Offer source(Channel in) {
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
    return new Offer(in, valid, ready, m.wire("starts", valid.and(ready).and(slot.eq(0))));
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

  /** When each stream is due. A matrix engine takes a right matrix, then rows up to the last. */
  private List<Signal> turns(List<Offer> offers) {
    if (!(design.behaviour() instanceof MatrixProducts engine)) {
      return Collections.nCopies(offers.size(), m.constant(1, 1));
    }
    Register loading = m.register("right_turn", 1).resetTo(1);
    Signal right = offers.get(0).taken().and(loading);
    Signal left = offers.get(1).taken().and(loading.not());
    int inner = engine.spec().inner();
    int elements = inner * engine.spec().columns();
    Signal loaded = right.and(slots("right_element", elements, right).eq(elements - 1L));
    Signal rowEnds = left.and(slots("left_element", inner, left).eq(inner - 1L));
    Signal lastRow = operands.get(operands.size() - 1);
    loading.next(mux(loading, loaded.not(), rowEnds.and(lastRow)));
    return List.of(loading, loading.not());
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
                  operands.stream()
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
