package org.dithergen.prove;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.top.AxiLayout;
import org.dithergen.blocks.top.AxiStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.catalog.contract.GroupClaim;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RunClaim;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Groups;
import org.dithergen.verify.DesignUnderTest;

/** The properties that pair a block's results with the operations that they answer. */
final class ResultProperties {
  static final String CLAIM = "in_bounds";
  static final String RUN_CLAIM = "run_in_bounds";

  final List<ProofBench.Property> properties = new ArrayList<>();

  private final ProofBench bench;
  private final ModuleBuilder m;
  private final DesignUnderTest subject;
  private final Design design;
  private final BlockPorts ports;
  private final Signal valid;
  private final boolean forInduction;

  /** A result, the cycle in which it is complete and leaves, and a frame's pulses until then. */
  record Result(Signal ends, List<Signal> values, Signal pulsesSent) {}

  /** What invariants need of the bench; see {@link org.dithergen.catalog.contract.Ghost}. */
  record Watch(
      ResultTracker tracker,
      List<Signal> operands,
      List<Signal> results,
      Signal pulsesSent,
      Signal silence,
      Optional<Signal> pickedMarks,
      Signal resultBeat,
      Optional<Ghost.Groups> groups) {}

  /** Given whether the bench is for an induction's step, and so for no run. */
  ResultProperties(
      ProofBench bench, DesignUnderTest subject, BlockPorts ports, boolean forInduction) {
    this.bench = bench;
    this.subject = subject;
    this.ports = ports;
    this.forInduction = forInduction;
    m = bench.m;
    design = subject.design();
    valid = ports.sink.valid();
  }

  /**
   * Adds them, given a beat or a frame of results. Nothing if the bench cannot tell whose it is.
   */
  Optional<Watch> follow(Result beat) {
    Protocol protocol = design.protocol();
    if (protocol.answersEach()) {
      return Optional.of(followEach(ports.main().starts(), beat, m.constant(0, 0)));
    }
    OptionalInt beats = protocol.groups().map(Groups::results).orElse(OptionalInt.empty());
    if (beats.isPresent() && ports.turns.isPresent()) {
      ModuloCounter place = ModuloCounter.count(m, "result_beat", beats.getAsInt(), beat.ends);
      Result all =
          new Result(
              beat.ends.and(place.last()), gathered(beat, beats.getAsInt()), beat.pulsesSent);
      return Optional.of(followEach(ports.turns.get().rowEnds(), all, place.value()));
    }
    return design.groupClaim().map(claim -> followGroups(claim, beat));
  }

  /** The values of so many beats, the first first, as the last leaves. */
  private List<Signal> gathered(Result beat, int count) {
    List<Signal> all = new ArrayList<>(beat.values);
    for (int earlier = 1; earlier < count; earlier++) {
      all.addAll(
          0,
          all.subList(0, beat.values.size()).stream()
              .map(value -> m.register("earlier", value.shape()).nextWhen(beat.ends, value))
              .toList());
    }
    return all;
  }

  private void property(String name, String text, Signal trigger, int span, Signal broken) {
    properties.add(bench.property(name, text, trigger, span, broken));
  }

  /** A stream's tlast and tuser side by side. */
  private Signal marks(AxiStream stream, Function<String, Signal> port) {
    return concat(
        Stream.of(stream.tuser(), stream.tlast())
            .filter(name -> design.module().port(name).isPresent())
            .map(port)
            .toList());
  }

  /** The properties of a block that gives one result for each operation. */
  private Watch followEach(Signal starts, Result result, Signal resultBeat) {
    ResultTracker tracker =
        new ResultTracker(
            m,
            starts,
            m.constant(0, 0),
            result.ends,
            subject.latency() / subject.interval(),
            foreseen());
    Signal open = tracker.open;
    noSurplus(open);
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
        .filter(claim -> claim.obstacle().isEmpty())
        .ifPresent(
            claim -> {
              List<Signal> operands =
                  claim
                      .recall()
                      .map(recall -> recall.place(m, ports.turns.orElseThrow()))
                      .orElse(offered);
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
              tracker.arrives.and(sent.orElseThrow().ne(marks(axi.output(), bench.dut::output))));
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
    return new Watch(
        tracker,
        offered,
        result.values,
        result.pulsesSent,
        silence,
        sent,
        resultBeat,
        Optional.empty());
  }

  private void noSurplus(Signal open) {
    property(
        "no_surplus",
        "no result appears without its operands",
        valid,
        1,
        valid.and(open.eq(0)).or(open.all()));
  }

  /** The properties of a block that makes scale groups. */
  private Watch followGroups(GroupClaim claim, Result result) {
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
    noSurplus(tracker.open);
    List<Signal> samples = new ArrayList<>(offered.stream().map(tracker::picked).toList());
    samples.add(groups.groups.pickedLargest());
    List<Signal> values = new ArrayList<>(result.values);
    values.add(ports.output(protocol.output(), Field.Role.SCALE));
    Signal scaleHolds = groups.pickedIsWhole.and(claim.scale().holds().apply(samples, values));
    Signal arrives = tracker.arrives;
    property("scale_follows", claim.scale().text(), arrives, 1, arrives.and(scaleHolds.not()));
    Signal elementsHold = claim.elements().holds().apply(samples, values);
    property(CLAIM, claim.elements().text(), arrives, 1, arrives.and(elementsHold.not()));
    Signal none = m.constant(0, 0);
    return new Watch(
        tracker,
        offered,
        values,
        result.pulsesSent,
        none,
        Optional.empty(),
        none,
        Optional.of(groups.groups));
  }

  private List<Signal> foreseen() {
    return forInduction ? ports.offered() : List.of();
  }
}
