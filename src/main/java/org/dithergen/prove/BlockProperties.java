package org.dithergen.prove;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.top.AxiLayout;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.prove.ProofBench.Offer;
import org.dithergen.random.SeedHash;
import org.dithergen.verify.DesignUnderTest;

/**
 * The properties of a block of the catalogue. One means little if an earlier one fails, so a report
 * ends at the first that does.
 */
final class BlockProperties {
  static final String SEED_MOVES = "seed_moves";

  final List<ProofBench.Property> properties = new ArrayList<>();

  /** Present for a block that gives one result for each operation, or makes scale groups. */
  final Optional<ResultProperties.Watch> watch;

  final BlockPorts ports;

  private final ProofBench bench;
  private final ModuleBuilder m;
  private final Design design;
  private final Instance dut;

  /** Given whether the bench is for an induction's step, and so for no run. */
  BlockProperties(ProofBench bench, DesignUnderTest subject, boolean forInduction) {
    this.bench = bench;

    design = subject.design();
    m = bench.m;
    dut = bench.dut;
    ports = new BlockPorts(bench, design);
    Protocol protocol = design.protocol();
    List<Offer> offers = ports.offers;
    ProofBench.Sink sink = ports.sink;
    Signal valid = sink.valid();
    ResultProperties.Result result =
        switch (protocol.output().kind()) {
          case HANDSHAKE -> held(sink);
          case FRAMES -> framed(protocol.output(), sink);
          case STROBE -> new ResultProperties.Result(valid, ports.numbers(), m.constant(0, 0));
        };
    ResultProperties results = new ResultProperties(bench, subject, ports, forInduction);
    watch = results.follow(result);
    properties.addAll(results.properties);
    progress(subject, offers, valid, sink.stalled());
    design.portMap().axi().ifPresent(axi -> axiRules(axi, offers, sink));
    ports.seed.ifPresent(this::seedRules);
  }

  /** Only where each operation is followed does the bench know when the block is idle. */
  private void seedRules(Offer seed) {
    boolean followed = watch.filter(own -> own.groups().isEmpty()).isPresent();
    Signal busy = followed ? watch.orElseThrow().tracker().open.any() : ports.sink.valid();
    property(
        "seed_between",
        "no operand moves with a seed, and no result is "
            + (followed ? "due" : "on offer")
            + " then",
        seed.taken(),
        1,
        seed.taken().and(ports.offers.stream().map(Offer::taken).reduce(busy, Signal::or)));
    if (followed || ports.offers.isEmpty()) {
      grantedWithin(
          SEED_MOVES,
          "once no result is due, "
              + (ports.turns.isPresent() ? "and no set of beats is begun, " : "")
              + "a seed is taken within %s cycles",
          SeedHash.CYCLES - 2,
          seed.waits().and(ports.turns.map(turns -> busy.or(turns.partway())).orElse(busy).not()),
          seed.ready());
    }
  }

  private ResultProperties.Result held(ProofBench.Sink sink) {
    properties.add(bench.holds("holds", "valid and data hold until the transfer", sink));
    return new ResultProperties.Result(
        m.wire("ends", sink.valid().and(sink.ready())), ports.numbers(), m.constant(0, 0));
  }

  private ResultProperties.Result framed(PortStream out, ProofBench.Sink sink) {
    Signal valid = sink.valid();
    ModuloCounter slot = bench.slot("out", sink);
    properties.add(
        bench.unbroken(
            "frames",
            "a frame is exactly N pulses in a row, and pulse_last marks the N-th",
            sink,
            slot,
            ports.output(out, Field.Role.LAST).ne(slot.last())));
    Register before = m.register("ones", Shape.bitsFor(out.frame())).resetTo(0);
    Signal count = before.add(ports.output(out, Field.Role.PULSE).extend(before.width()));
    before.nextWhen(valid, mux(slot.last(), before.constant(0), count));
    return new ResultProperties.Result(
        m.wire("ends", valid.and(slot.last())), List.of(count), slot.value());
  }

  private void property(String name, String text, Signal trigger, int span, Signal broken) {
    properties.add(bench.property(name, text, trigger, span, broken));
  }

  /** What an AXI4-Stream top promises besides. */
  private void axiRules(AxiLayout axi, List<Offer> offers, ProofBench.Sink sink) {
    properties.add(
        bench.quietAfterReset(
            Stream.concat(offers.stream(), ports.seed.stream()).toList(), List.of(sink)));
    Signal valid = sink.valid();
    Signal data = dut.output(axi.output().tdata());
    List<Signal> wrong =
        axi.output().slices().stream()
            .filter(slice -> slice.padded() > slice.port().width())
            .map(
                slice ->
                    BlockPorts.read(data, design.portMap().place(slice.port().name()))
                        .extend(slice.padded())
                        .asUnsigned()
                        .ne(data.slice(slice.lsb(), slice.padded())))
            .toList();
    if (!wrong.isEmpty()) {
      property(
          "padded",
          "each field of tdata is padded with its sign, or with zeros",
          valid,
          1,
          valid.and(concat(wrong).any()));
    }
  }

  /** A stream with no ready cannot be refused, so it has no such property. */
  private void progress(DesignUnderTest subject, List<Offer> offers, Signal valid, Signal stalled) {
    // A top adds a cycle for its skid buffer to drain, and one for its queue.
    int limit =
        design.behaviour().longestWait(subject.latency(), subject.interval())
            + (design.portMap().axi().isPresent() ? 2 : 0);
    if (offers.isEmpty()) {
      grantedWithin(
          "flows",
          "a word is offered within %s cycle(s), again and again",
          limit,
          ports.seedWaits.not(),
          valid);
    }
    for (int i = 0; i < offers.size(); i++) {
      Offer offer = offers.get(i);
      if (offer.channel().ready().isPresent()) {
        String name = offer.channel().name();
        String what =
            offers.size() == 1
                ? "offered operands are"
                : "in its turn, " + (name.startsWith("i") ? "an " : "a ") + name + " element is";
        grantedWithin(
            moves(offer),
            "while results are taken"
                + (ports.seed.isPresent() ? " and no seed waits, " : ", ")
                + what
                + " taken within %s cycles",
            limit,
            offer.valid().and(ports.isDue(i)).and(stalled.not()).and(ports.seedWaits.not()),
            offer.ready());
      }
    }
  }

  static String moves(Offer offer) {
    return offer.channel().name() + "_moves";
  }

  private void grantedWithin(String name, String text, int limit, Signal asked, Signal granted) {
    properties.add(bench.grantedWithin(name, text, limit, asked, granted));
  }
}
