package org.dithergen.prove;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.dithergen.blocks.top.AxiLayout;
import org.dithergen.blocks.top.SeedTop;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ArithmeticProof;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.SeedHash;
import org.dithergen.spec.Groups;

/**
 * Lets a block's invariants into its bench, and adds those of the bench and of the tops around the
 * block.
 */
final class GhostBench implements Ghost {
  private static final String SKID = "out_skid";

  /** The bench's inputs that are to show the design's inner signals, with the paths of those. */
  final Map<String, String> probes = new LinkedHashMap<>();

  /** By a property's output, for those that follow from the invariants without being among them. */
  final Map<String, String> implied = new HashMap<>();

  final List<Module> arithmeticProofs = new ArrayList<>();

  private final ModuleBuilder m;
  private final Design design;
  private final ProofBench bench;
  private final BlockPorts ports;
  private final ResultProperties.Watch watch;
  private final ResultTracker tracker;
  private final String within;
  private final String underSeedTop;
  private final boolean hasTop;
  private final boolean hasSkid;
  private final Map<String, Signal> byPath = new HashMap<>();

  /** Whether the block's last place has the picked operation, and then a top's skid buffer. */
  private final List<Signal> lastPlaces = new ArrayList<>();

  /** Given the path of the instance that is the design, within the Verilog's top. */
  GhostBench(ProofBench bench, Design design, String within, BlockProperties block) {
    this.within = within;
    underSeedTop = design.seedStream().isPresent() ? SeedTop.CORE + "." : "";
    this.bench = bench;
    m = bench.m;
    this.design = design;
    ports = block.ports;
    watch = block.watch.orElseThrow();
    tracker = watch.tracker();
    hasTop = design.portMap().axi().isPresent();
    hasSkid =
        hasTop
            && design.portMap().top().netlist().cells().stream()
                .anyMatch(cell -> cell.label().name().equals(SKID));
  }

  @Override
  public ModuleBuilder m() {
    return m;
  }

  @Override
  public TurnState turns() {
    return ports.turns.orElseThrow();
  }

  @Override
  public Signal resultBeat() {
    return watch.resultBeat();
  }

  @Override
  public Groups groups() {
    return watch.groups().orElseThrow();
  }

  @Override
  public Claim claim() {
    return design.claim().orElseThrow();
  }

  @Override
  public Signal inner(String path, int width) {
    return ofTop((hasTop ? "core." : "") + path, width);
  }

  private Signal ofTop(String path, int width) {
    return probe(underSeedTop + path, width);
  }

  private Signal probe(String path, int width) {
    return width == 0
        ? m.constant(0, 0)
        : byPath.computeIfAbsent(
            path,
            unused -> {
              String port = "inner" + probes.size();
              probes.put(port, within + path);
              return m.input(port, width);
            });
  }

  @Override
  public Signal starts() {
    return tracker.starts;
  }

  @Override
  public List<Signal> operands() {
    return watch.operands();
  }

  @Override
  public Signal picked(Signal value) {
    return tracker.picked(value);
  }

  @Override
  public List<Signal> places(List<Signal> full) {
    List<Signal> all = new ArrayList<>(full);
    if (hasSkid) {
      all.add(ofTop(SKID + ".caught", 1));
    }
    List<Signal> holdsPicked = tracker.assertPlaces(all);
    lastPlaces.addAll(holdsPicked.subList(full.size() - 1, all.size()));
    // The tops count a scale group as one operation, and no claim on its values needs them.
    if (hasTop && watch.groups().isEmpty()) {
      m.assertThat(
          ofTop("running", 1).or(tracker.open.eq(0).and(waited().eq(0))),
          "the top is shut only just after a reset");
      watch.pickedMarks().ifPresent(marks -> assertOfMarks(marks, full, holdsPicked));
    }
    if (design.seedStream().isPresent() && watch.groups().isEmpty()) {
      assertOfSeeds();
    }
    return holdsPicked.subList(0, full.size());
  }

  private void assertOfSeeds() {
    Signal open = tracker.open;
    Signal closing = probe("closing", 1);
    Signal hashing = probe("hashing", 1);
    Signal loaded = probe("loaded", 1);
    Signal round = probe("round", Shape.bitsFor(SeedHash.LAST_ROUND));
    Signal underWay = probe("under_way", SeedTop.countBits(design.blueprint()));
    m.assertThat(
        closing.eq(ports.seedWaits).and(Claim.wide(underWay).eq(Claim.wide(open))),
        "the top knows of the seed on offer, and of the operations under way");
    ports.turns.ifPresent(this::assertOfBeats);
    Signal busy = ports.turns.map(turns -> open.any().or(turns.partway())).orElse(open.any());
    m.assertThat(
        hashing.or(loaded).or(probe("loading", 1)).not().or(closing.and(busy.not())),
        "a seed is loaded only into an idle block");
    Signal waited =
        requireNonNull(bench.waits.get(BlockProperties.SEED_MOVES)).extend(round.width());
    m.assertThat(
        mux(
            hashing,
            loaded
                .not()
                .and(round.le(SeedHash.LAST_ROUND))
                .and(waited.add(SeedHash.FIRST_ROUND - 1L).eq(round)),
            mux(
                loaded,
                round.msb().and(probe("loading", 1).not()),
                waited.eq(0).and(round.eq(SeedHash.FIRST_ROUND)))),
        "a seed has waited for as many cycles as it has had rounds");
  }

  private void assertOfBeats(TurnState turns) {
    Signal same = probe("result_beat", resultBeat().width()).eq(resultBeat());
    List<Beats> inputs = List.of(turns.first(), turns.rows());
    for (int index = 0; index < (design.protocol().answersEach() ? 1 : 2); index++) {
      String name = design.inputs().get(index).name();
      Signal place = inputs.get(index).place();
      same =
          same.and(probe(name + "_beats", place.width()).eq(place))
              .and(probe(name + "_partway", 1).eq(place.any()));
    }
    m.assertThat(same, "the top that takes seeds counts the beats");
  }

  private void assertOfMarks(Signal marks, List<Signal> full, List<Signal> holdsPicked) {
    int depth = design.portMap().axi().orElseThrow().queueDepth(hasSkid);
    Signal count = m.constant(Shape.bitsFor(full.size()), 0);
    for (int place = 0; place < full.size(); place++) {
      count = count.add(full.get(place).extend(count.width()));
      int most = Math.min(place + 1, depth);
      Signal queued =
          Claim.lookUp(
              count, at -> ofTop("marks" + Math.max(1, Math.min(most, at)), marks.width()));
      m.assertThat(
          holdsPicked.get(place).not().or(queued.eq(marks)),
          "marks wait in the order of their operations");
    }
    m.assertThat(
        Claim.wide(ofTop("marks_count", Shape.bitsFor(depth)))
            .eq(Claim.wide(count))
            .and(Claim.wide(count).le(depth)),
        "the top has marks for each operation in the block");
    if (hasSkid && design.blueprint().interval() == 1) {
      m.assertThat(
          waited().le(ofTop(SKID + ".caught", 1).not().extend(waited().width())),
          "a skid buffer drains in a cycle");
    }
    if (hasSkid) {
      m.assertThat(
          holdsPicked.get(full.size()).not().or(caught().high(marks.width()).eq(marks)),
          "a caught result has its marks");
    }
  }

  /**
   * The skid buffer's word: the results, the first lowest, and above them any flags and the marks.
   */
  private Signal caught() {
    AxiLayout axi = design.portMap().axi().orElseThrow();
    return ofTop(
        SKID + ".kept",
        axi.userBits()
            + (axi.carriesLast() ? 1 : 0)
            + axi.output().inner().data().stream().mapToInt(Port::width).sum());
  }

  @Override
  public void assertOfResults(Function<List<Signal>, Signal> condition, String message) {
    if (!hasSkid) {
      m.assertThat(lastPlaces.get(0).not().or(condition.apply(results())), message);
      return;
    }
    List<Signal> own = new ArrayList<>();
    List<Signal> kept = new ArrayList<>();
    int lsb = 0;
    for (Port port : design.portMap().axi().orElseThrow().output().inner().data()) {
      UnaryOperator<Signal> typed = bits -> port.shape().isSigned() ? bits.asSigned() : bits;
      if (own.size() < results().size() && !isFlag(port)) {
        own.add(typed.apply(inner(port.name(), port.width())));
        kept.add(typed.apply(caught().slice(lsb, port.width())));
      }
      lsb += port.width();
    }
    m.assertThat(lastPlaces.get(0).not().or(condition.apply(own)), message);
    m.assertThat(
        lastPlaces.get(1).not().or(condition.apply(kept)), message + ", in the skid buffer");
  }

  private boolean isFlag(Port port) {
    return design.protocol().output().fields().stream()
        .anyMatch(field -> field.role() == Field.Role.FLAG && field.port().equals(port.name()));
  }

  @Override
  public List<Signal> results() {
    return watch.results();
  }

  @Override
  public Signal pulsesSent() {
    return watch.pulsesSent();
  }

  @Override
  public Signal silence() {
    return watch.silence();
  }

  @Override
  public Signal waited() {
    return ports.offers.stream()
        .filter(offer -> offer.channel().ready().isPresent())
        .map(offer -> requireNonNull(bench.waits.get(BlockProperties.moves(offer))))
        .reduce((one, other) -> Signal.mux(one.gt(other), one, other))
        .orElseThrow();
  }

  @Override
  public void proveArithmetic(ArithmeticProof arithmetic) {
    arithmeticProofs.add(arithmetic.placeIn(m));
  }

  @Override
  public void proveClaimBy(
      ArithmeticProof arithmetic, Signal where, List<Signal> operands, List<Signal> results) {
    arithmetic.m.assertThat(
        where.not().or(claim().holds().apply(operands, results)), "an operation keeps the claim");
    Signal same = where;
    for (int index = 0; index < operands().size(); index++) {
      same = same.and(arithmetic.take(picked(operands().get(index))).eq(operands.get(index)));
    }
    for (int index = 0; index < results().size(); index++) {
      same =
          same.and(
              Claim.wide(arithmetic.take(results().get(index))).eq(Claim.wide(results.get(index))));
    }
    arithmetic.m.assume(
        arithmetic.take(tracker.arrives).not().or(same),
        "the argument is about the picked operation");
    proveArithmetic(arithmetic);
    impliesClaim("");
  }

  @Override
  public void impliesClaim(String how) {
    implied.put(ResultProperties.CLAIM, how);
  }

  @Override
  public void impliesRunClaim(String how) {
    implied.put(ResultProperties.RUN_CLAIM, how);
  }
}
