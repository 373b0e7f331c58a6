package org.dithergen.prove;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.top.AxiLayout;
import org.dithergen.blocks.top.AxiStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.catalog.contract.GroupClaim;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RunClaim;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.prove.ProofBench.Offer;
import org.dithergen.random.SeedHash;
import org.dithergen.spec.Groups;
import org.dithergen.verify.DesignUnderTest;

/** The properties of a block of the catalogue, each of which takes those before it for granted. */
final class BlockProperties {
  static final String CLAIM = "in_bounds";
  static final String SEED_MOVES = "seed_moves";
  static final String RUN_CLAIM = "run_in_bounds";

  final List<ProofBench.Property> properties = new ArrayList<>();

  /** Present for a block that gives one result for each operation, or makes scale groups. */
  final Optional<Watch> watch;

  private final ProofBench bench;
  private final ModuleBuilder m;
  private final Design design;
  private final Instance dut;
  private final BlockPorts ports;
  private final boolean forInduction;

  /** A result, the cycle in which it is complete and leaves, and a frame's pulses until then. */
  private record Result(Signal ends, List<Signal> values, Signal pulsesSent) {}

  /** What invariants need of the bench; see {@link org.dithergen.catalog.contract.Ghost}. */
  record Watch(
      ResultTracker tracker,
      List<Signal> operands,
      List<Signal> results,
      Signal pulsesSent,
      Signal silence,
      Supplier<Signal> waited,
      Optional<Signal> pickedMarks,
      Signal seedWaits,
      Supplier<Signal> seedWaited,
      Optional<Ghost.Groups> groups) {}

  /** Given whether the bench is for an induction's step, and so for no run. */
  BlockProperties(ProofBench bench, DesignUnderTest subject, boolean forInduction) {
    this.bench = bench;
    this.forInduction = forInduction;
    design = subject.design();
    m = bench.m;
    dut = bench.dut;
    ports = new BlockPorts(bench, design);
    Protocol protocol = design.protocol();
    List<Offer> offers = ports.offers;
    ProofBench.Sink sink = ports.sink;
    Signal valid = sink.valid();
    Result result =
        switch (protocol.output().kind()) {
          case HANDSHAKE -> held(sink);
          case FRAMES -> framed(protocol.output(), sink);
          case STROBE -> new Result(valid, ports.numbers(), m.constant(0, 0));
        };
    if (protocol.answersEach()) {
      watch = Optional.of(follow(subject, ports.main().starts(), valid, result));
    } else if (design.claim().isPresent()) {
      Groups groups = protocol.groups().orElseThrow();
      Signal taken = ports.main().taken();
      Signal starts = taken.and(ModuloCounter.count(m, "beat", groups.beats(), taken).last());
      watch = Optional.of(follow(subject, starts, valid, gathered(result, groups)));
    } else {
      watch = design.groupClaim().map(claim -> followGroups(subject, claim, valid, result));
    }
    progress(subject, offers, valid, sink.stalled());
    design.portMap().axi().ifPresent(axi -> axiRules(axi, offers, sink));
    ports.seed.ifPresent(this::seedRules);
  }

  /** Only where each operation is followed does the bench know when the block is idle. */
  private void seedRules(Offer seed) {
    boolean followed = design.protocol().answersEach();
    Signal busy = followed ? watch.orElseThrow().tracker.open.any() : ports.sink.valid();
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
          "once no result is due, a seed is taken within %s cycles",
          SeedHash.CYCLES - 2,
          seed.waits().and(busy.not()),
          seed.ready());
    }
  }

  private Result held(ProofBench.Sink sink) {
    properties.add(bench.holds("holds", "valid and data hold until the transfer", sink));
    return new Result(
        m.wire("ends", sink.valid().and(sink.ready())), ports.numbers(), m.constant(0, 0));
  }

  /** The results of all of an operation's beats, the first first, as its last leaves. */
  private Result gathered(Result beat, Groups groups) {
    int count = groups.results().orElseThrow();
    List<Signal> all = new ArrayList<>(beat.values);
    for (int earlier = 1; earlier < count; earlier++) {
      all.addAll(
          0,
          all.subList(0, beat.values.size()).stream()
              .map(value -> m.register("earlier", value.shape()).nextWhen(beat.ends, value))
              .toList());
    }
    Signal last = ModuloCounter.count(m, "result_beat", count, beat.ends).last();
    return new Result(beat.ends.and(last), all, beat.pulsesSent);
  }

  private Result framed(PortStream out, ProofBench.Sink sink) {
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
    return new Result(m.wire("ends", valid.and(slot.last())), List.of(count), slot.value());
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

  /** A stream's tlast and tuser side by side. */
  private Signal marks(AxiStream stream, Function<String, Signal> port) {
    return concat(
        Stream.of(stream.tuser(), stream.tlast())
            .filter(name -> design.module().port(name).isPresent())
            .map(port)
            .toList());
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
    List<Signal> turns = ports.turns();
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
            offer.valid().and(turns.get(i)).and(stalled.not()).and(ports.seedWaits.not()),
            offer.ready());
      }
    }
  }

  private static String moves(Offer offer) {
    return offer.channel().name() + "_moves";
  }

  private void grantedWithin(String name, String text, int limit, Signal asked, Signal granted) {
    properties.add(bench.grantedWithin(name, text, limit, asked, granted));
  }

  /** The properties of a block that gives one result for each operation. */
  private Watch follow(DesignUnderTest subject, Signal starts, Signal valid, Result result) {
    ResultTracker tracker =
        new ResultTracker(
            m,
            starts,
            m.constant(0, 0),
            result.ends,
            subject.latency() / subject.interval(),
            foreseen());
    Signal open = tracker.open;
    noSurplus(valid, open);
    Signal silence =
        m.feedback(
            "silence",
            Shape.bitsFor(subject.latency() + 1L),
            now -> mux(open.any().and(valid.not()), now.add(1), now.constant(0)));
    property(
        "answers",
        "a result that is due comes within the latency, without waiting for ready",
        open.any(),
        subject.latency(),
        silence.ge(subject.latency()));
    List<Signal> offered = ports.offered();
    design
        .claim()
        .ifPresent(
            claim -> {
              List<Signal> operands =
                  claim.recall().map(recall -> recall.place(m, ports.beats())).orElse(offered);
              Signal holds =
                  claim
                      .holds()
                      .apply(operands.stream().map(tracker::picked).toList(), result.values);
              property(CLAIM, claim.text(), tracker.arrives, 1, tracker.arrives.and(holds.not()));
            });
    Optional<AxiLayout> top = design.portMap().axi().filter(axi -> design.protocol().answersEach());
    Optional<Signal> sent =
        top.map(
            axi ->
                tracker.picked(
                    marks(
                        axi.inputs().get(axi.inputs().size() - 1),
                        name -> requireNonNull(ports.driven.get(name)))));
    top.ifPresent(
        axi -> {
          property(
              "marks_follow",
              (axi.userBits() == 0 ? "tlast leaves with its" : "tlast and tuser leave with their")
                  + " beat's result",
              tracker.arrives,
              1,
              tracker.arrives.and(sent.orElseThrow().ne(marks(axi.output(), dut::output))));
        });
    design
        .runClaim()
        .filter(claim -> claim.obstacle().isEmpty())
        .ifPresent(
            claim -> {
              ResultTracker.Answered answered = tracker.all(offered, subject.latency() + 3);
              RunClaim.Verdict verdict =
                  claim.monitor().place(m, result.ends, answered.operands(), result.values);
              // A design that holds more than the queue does cannot be judged, and must not pass.
              property(
                  RUN_CLAIM,
                  claim.text(),
                  verdict.applies(),
                  claim.span(),
                  verdict.applies().and(verdict.holds().not()).or(answered.overflows()));
            });
    return watch(tracker, offered, result, silence, sent, Optional.empty());
  }

  private void noSurplus(Signal valid, Signal open) {
    property(
        "no_surplus",
        "no result appears without its operands",
        valid,
        1,
        valid.and(open.eq(0)).or(open.all()));
  }

  /** The properties of a block that makes scale groups. */
  private Watch followGroups(
      DesignUnderTest subject, GroupClaim claim, Signal valid, Result result) {
    Protocol protocol = design.protocol();
    Groups shape = protocol.groups().orElseThrow();
    List<Signal> offered = ports.offered();
    GroupTracker groups =
        new GroupTracker(
            m,
            claim,
            shape.beats(),
            ports.offers.get(0).starts(),
            offered,
            shape.filled()
                ? requireNonNull(
                    ports.operands.get(protocol.operands().field(Field.Role.LAST).port()))
                : m.constant(1, 0),
            result.ends,
            subject.latency() + 2 * shape.beats(),
            foreseen());
    ResultTracker tracker = groups.beats;
    noSurplus(valid, tracker.open);
    List<Signal> samples = new ArrayList<>(offered.stream().map(tracker::picked).toList());
    samples.add(groups.groups.pickedLargest());
    List<Signal> values = new ArrayList<>(result.values);
    values.add(ports.output(protocol.output(), Field.Role.SCALE));
    Signal scaleHolds = groups.pickedIsWhole.and(claim.scale().holds().apply(samples, values));
    Signal arrives = tracker.arrives;
    property("scale_follows", claim.scale().text(), arrives, 1, arrives.and(scaleHolds.not()));
    Signal elementsHold = claim.elements().holds().apply(samples, values);
    property(CLAIM, claim.elements().text(), arrives, 1, arrives.and(elementsHold.not()));
    return watch(
        tracker,
        offered,
        new Result(result.ends, values, result.pulsesSent),
        m.constant(0, 0),
        Optional.empty(),
        Optional.of(groups.groups));
  }

  private List<Signal> foreseen() {
    return forInduction ? ports.offered() : List.of();
  }

  private Watch watch(
      ResultTracker tracker,
      List<Signal> offered,
      Result result,
      Signal silence,
      Optional<Signal> marks,
      Optional<Ghost.Groups> groups) {
    return new Watch(
        tracker,
        offered,
        result.values,
        result.pulsesSent,
        silence,
        () -> requireNonNull(bench.waits.get(moves(ports.main()))),
        marks,
        ports.seedWaits,
        () -> requireNonNull(bench.waits.get(SEED_MOVES)),
        groups);
  }
}
