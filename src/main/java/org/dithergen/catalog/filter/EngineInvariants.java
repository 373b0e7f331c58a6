package org.dithergen.catalog.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.filter.PulseSums;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.signal.PulseFilter;
import org.dithergen.signal.Stencil;
import org.dithergen.spec.Slots;

/**
 * The invariants of the handshakes of a filter on pulses. A ghost register counts how often a sum's
 * stages have moved on, and so tells which term each of them has.
 */
final class EngineInvariants {
  final Ghost ghost;
  final PulseFilter design;

  /** The prefixes of the registers that hold a term's marks, from the second stage on. */
  final List<String> marked;

  /** Whether a stage has a term, and whether an operation is under way at all. */
  final Signal working;

  final Signal busy;

  /** How often the stages have moved on in this sum. */
  final Register moves;

  /**
   * Whether they do so in this cycle, and how many the last stage's term still takes, with this.
   */
  final Signal advance;

  final Signal cyclesLeft;

  private final ModuleBuilder m;
  private final Stencil stencil;
  private final Slots slots;
  private final int lead;
  private final int bits;

  /** The cycles after a sum's last slot, up to the one that shows it. */
  private final List<Signal> after = new ArrayList<>();

  EngineInvariants(Ghost ghost, PulseFilter design) {
    this.ghost = ghost;
    this.design = design;
    m = ghost.m();
    stencil = design.filter().stencil();
    slots = design.slots();
    marked =
        slots.lengthPort() ? List.of("fetched", "shortened", "sized") : List.of("fetched", "sized");
    lead = marked.size() + 1;
    bits = Shape.bitsFor((long) stencil.outputs() * (stencil.terms() * slots.cycles() + 16)) + 2;
    IntStream.rangeClosed(1, PulseSums.drain(slots))
        .forEach(cycle -> after.add(flag("ending" + cycle)));
    after.add(flag("summed"));
    advance = flag("term_ends");
    Signal rest = number(inner("cycles_left", Precision.indexBits(slots.cycles())));
    cyclesLeft =
        mux(advance, 1, rest.add(number(inner("rest_follows", Math.min(1, slots.cycles() - 1)))));
    Register active = m.register("working", 1).resetTo(0);
    moves = m.register("moves", Shape.bitsFor((long) stencil.terms() + lead)).resetTo(0);
    Signal ends = advance.and(moves.eq(stencil.terms() + lead - 1L));
    working = active.or(flag("begins"));
    active.next(working.and(ends.not()));
    moves.nextWhen(working.and(advance), mux(ends, 0, moves.add(1)));
    busy = after.stream().reduce(working, Signal::or);
    m.assertThat(
        active
            .eq(moves.any())
            .and(active.and(flag("begins")).not())
            .and(moves.lt((long) stencil.terms() + lead)),
        "a sum begins once, and ends with its last term");
    states();
    stages();
    walk();
    waits();
    lanesRest();
  }

  Signal inner(String path, int width) {
    return ghost.inner(path, width);
  }

  Signal flag(String path) {
    return inner(path, 1);
  }

  /** With room for any count of an operation's cycles. */
  Signal number(Signal value) {
    return value.extend(bits);
  }

  /** States what holds where a condition does. */
  void whenever(Signal condition, Signal holds, String message) {
    m.assertThat(condition.not().or(holds), message);
  }

  /** Whether a stage has a term. Stage 0 reads the weight, and the last runs the slots. */
  Signal hasTerm(int stage) {
    return working.and(moves.ge(stage)).and(moves.lt((long) stencil.terms() + stage));
  }

  /** Something of the term that a stage has, or else of the nearest. */
  Signal ofTerm(int stage, IntFunction<Signal> value) {
    return Claim.lookUp(
        moves, count -> value.apply(Math.max(0, Math.min(stencil.terms() - 1, count - stage))));
  }

  /** The path of a lane's register. */
  String ofLane(int lane, String name) {
    return new LaneNames(design.filter().lanes()).of("lane", lane) + "." + name;
  }

  private Signal isAt(int count) {
    return working.and(moves.eq(count));
  }

  private void states() {
    Signal loading = flag("loading");
    Signal states =
        Stream.concat(Stream.of(loading, flag("open"), working), after.stream())
            .map(this::number)
            .reduce(Signal::add)
            .orElseThrow();
    m.assertThat(states.eq(1), "the block loads, is open, sums, or shows a sum");
    ghost.places(List.of(busy));
    Ghost.TurnState turns = ghost.turns();
    m.assertThat(
        turns.firstDue().eq(loading.or(busy.and(flag("reload_held")))),
        "the block knows whose turn it is");
    Signal channel = turns.rows().place();
    m.assertThat(
        inner("in_channel", channel.width())
            .eq(channel)
            .and(number(channel).lt(stencil.inputs()))
            .and(flag("open").or(channel.eq(0))),
        "the block counts a pixel's channels");
    m.assertThat(
        number(ghost.resultBeat()).lt(stencil.outputs()).and(busy.or(ghost.resultBeat().eq(0))),
        "an operation has a result for each output channel");
  }

  private void stages() {
    Signal right = flag("fetching").eq(hasTerm(0));
    for (int stage = 1; stage < lead; stage++) {
      String name = marked.get(stage - 1);
      Signal isLast = moves.eq(stencil.terms() - 1L + stage);
      right =
          right
              .and(flag(name + "_valid").eq(hasTerm(stage)))
              .and(hasTerm(stage).not().or(flag(name + "_sum_ends").eq(isLast)));
    }
    right = right.and(flag("last_term").eq(isAt(stencil.terms() - 1 + lead)));
    m.assertThat(right, "the terms follow each other through the stages");
    whenever(
        hasTerm(lead).not(),
        advance.and(inner("slots", slots.leastLog2() + 1).eq(0)).and(flag("negative").not()),
        "no slot comes without a term");
    whenever(
        hasTerm(lead - 1),
        number(inner("size", Precision.indexBits(slots.length()))).lt(slots.length()),
        "a term has at most N slots");
  }

  private void walk() {
    int side = stencil.size();
    boolean square = stencil.isOfPictures();
    Signal column = counter(square ? "kernel_column" : "tap", side);
    Signal row = counter("kernel_row", square ? side : 1);
    Signal term =
        counter("kernel_channel", stencil.inputs())
            .multiplyWrapping(side)
            .add(row)
            .multiplyWrapping(side)
            .add(column);
    Signal output = counter("out_channel", stencil.outputs());
    Signal address = output.multiplyWrapping(stencil.terms()).add(term);
    Signal loaded = ghost.turns().first().place();
    if (stencil.weights() > side) {
      m.assertThat(
          number(inner("weight_address", loaded.width())).eq(address),
          "the counters tell the weight's address");
    }
    m.assertThat(
        number(loaded).eq(mux(flag("loading"), address, 0)), "weights are stored in their order");
    Signal sum = number(ghost.resultBeat()).add(number(busy.and(hasTerm(0).not())));
    whenever(
        flag("loading").not(),
        term.eq(mux(hasTerm(0), number(moves), 0))
            .and(output.eq(mux(sum.eq(stencil.outputs()), 0, sum))),
        "weights are read in their order");
  }

  /** One of the counters that have their last flag in a register if they are long enough. */
  private Signal counter(String name, int length) {
    Signal value = number(inner(name, Precision.indexBits(length)));
    if (length > 2) {
      m.assertThat(
          value.lt(length).and(flag(name + "_last").eq(value.eq(length - 1L))),
          name + " knows its last value");
    }
    return value;
  }

  /** No wait is longer than it would be if every term took all its cycles. */
  private void waits() {
    Register spent = m.register("spent", bits).resetTo(0);
    spent.next(mux(advance, 0, spent.add(1)));
    m.assertThat(
        spent
            .lt(slots.cycles())
            .and(spent.add(cyclesLeft).le(slots.cycles()))
            .and(advance.or(cyclesLeft.ge(2)))
            .and(hasTerm(lead).or(spent.eq(0))),
        "a term takes at most the cycles of a frame");
    Signal age =
        mux(
            hasTerm(lead),
            number(moves).subtract(lead).multiplyWrapping(slots.cycles()).add(lead).add(spent),
            number(moves));
    int cycles = lead + stencil.terms() * slots.cycles();
    for (Signal later : after) {
      age = mux(later, cycles++, age);
    }
    m.assertThat(number(ghost.silence()).le(age), "no silence is older than the sum");
    Signal since = number(ghost.resultBeat()).multiplyWrapping(cycles).add(age);
    whenever(busy, number(ghost.waited()).le(since), "no wait is older than the operation");
  }

  /** Zeros follow the last slot through each lane, so that its count stays. */
  private void lanesRest() {
    int delay = slots.lengthPort() ? 2 : 1;
    Signal clears = flag("clears").eq(busy.not().or(working.and(moves.le(delay))));
    for (int cycle = 1; cycle <= delay; cycle++) {
      clears = clears.and(flag("begun" + cycle).eq(isAt(cycle)));
    }
    m.assertThat(clears, "the counts are cleared between two sums");
    List<List<Part>> registers = laneRegisters();
    for (int lane = 0; lane < design.filter().lanes(); lane++) {
      Signal rests = m.constant(1, 1);
      for (int cycle = 1; cycle < after.size(); cycle++) {
        Signal passed = after.stream().skip(cycle).reduce(Signal::or).orElseThrow();
        for (Part register : registers.get(cycle - 1)) {
          rests =
              rests.and(passed.not().or(inner(ofLane(lane, register.name), register.width).eq(0)));
        }
      }
      m.assertThat(rests, "nothing is added after the last slot");
    }
  }

  private record Part(String name, int width) {}

  /** Those that a slot passes in each cycle on its way to the count. */
  private List<List<Part>> laneRegisters() {
    int low = slots.leastLog2();
    List<List<Part>> cycles = new ArrayList<>();
    while (cycles.size() < after.size() - (slots.lengthPort() ? 4 : 3)) {
      int cycle = cycles.size() + 1;
      cycles.add(List.of(new Part("adds" + cycle, 1), new Part("inverts" + cycle, 1)));
    }
    cycles.add(List.of(new Part("step", design.filter().width() + low), new Part("step_carry", 1)));
    cycles.add(List.of(new Part("whole", low + 1), new Part("wraps", 1)));
    if (slots.lengthPort()) {
      cycles.add(List.of(new Part("weighed", design.countBits())));
    }
    return cycles;
  }
}
