package org.dithergen.catalog.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.Filter;
import org.dithergen.signal.Stencil;

/** Registers in a proof's bench that keep the weights and the samples that a filter was given. */
final class GivenTerms {
  /** In the order in which they came. */
  final List<Signal> weights = new ArrayList<>();

  /** For each lane, the latest first. Those from before the reset are 0. */
  final List<List<Signal>> samples = new ArrayList<>();

  /** The places of the latest pixel, and of the next. */
  final Place latest;

  final Place next;

  /** Whether the latest pixel ended its picture. */
  final Signal ended;

  private final ModuleBuilder m;
  private final Stencil stencil;
  private final List<Signal> offered;

  /** Where a pixel lies in its picture. Rows are counted only until a whole window fits. */
  record Place(Signal row, Signal column) {}

  GivenTerms(ModuleBuilder m, Filter filter, Ghost.TurnState turns) {
    this.m = m;
    stencil = filter.stencil();
    Ghost.Beats in = turns.rows();
    offered = in.fields();
    Signal weight = turns.first().fields().get(0);
    for (int index = 0; index < stencil.weights(); index++) {
      Signal takes = turns.first().taken().and(turns.first().place().eq(index));
      weights.add(m.register("given_weight", weight.shape()).nextWhen(takes, weight));
    }
    for (Signal sample : offered.subList(0, filter.lanes())) {
      List<Signal> ago = new ArrayList<>();
      for (Signal newer = sample; ago.size() < stencil.span(); ago.add(newer)) {
        newer = m.register("given_sample", sample.shape()).resetTo(0).nextWhen(in.taken(), newer);
      }
      samples.add(ago);
    }
    Signal moves = turns.rowEnds();
    Register row = m.register("given_row", Shape.bitsFor(stencil.size())).resetTo(0);
    Register column =
        m.register("given_column", Shape.bitsFor(Math.max(stencil.size(), stencil.line())))
            .resetTo(0);
    ended = m.register("given_last", 1).resetTo(1).nextWhen(moves, offered.get(offered.size() - 1));
    Signal lineEnds = column.eq(Math.max(0, stencil.line() - 1));
    Signal descends = lineEnds.and(row.lt(stencil.size() - 1L));
    next =
        new Place(
            mux(ended, 0, row.add(descends.extend(row.width()))),
            mux(ended.or(lineEnds), 0, column.add(1)));
    latest = new Place(row.nextWhen(moves, next.row), column.nextWhen(moves, next.column));
  }

  /** The operands of {@link FilterClaims}, in the cycle that takes an operation's last beat. */
  List<Signal> operands() {
    List<Signal> operands = new ArrayList<>(weights);
    for (int lane = 0; lane < samples.size(); lane++) {
      List<Signal> ago = new ArrayList<>(samples.get(lane));
      ago.add(0, offered.get(lane));
      operands.addAll(window(ago, next));
    }
    operands.add(offered.get(samples.size()));
    return operands;
  }

  /** A lane's sample for each term, from that cycle's end until it takes another beat. */
  List<Signal> window(int lane) {
    return window(samples.get(lane), latest);
  }

  private List<Signal> window(List<Signal> ago, Place place) {
    return IntStream.range(0, stencil.terms())
        .mapToObj(term -> mux(inside(term, place), ago.get(age(term)), 0))
        .toList();
  }

  /** Whether a term's sample lies in the picture. */
  Signal inside(int term, Place place) {
    return stencil.isOfPictures()
        ? place.row.ge(up(term)).and(place.column.ge(left(term)))
        : m.constant(1, 1);
  }

  private int up(int term) {
    return stencil.size() - 1 - term / stencil.size() % stencil.size();
  }

  private int left(int term) {
    return stencil.size() - 1 - term % stencil.size();
  }

  /** How many beats before an operation's last a term's sample came. */
  int age(int term) {
    if (!stencil.isOfPictures()) {
      return term;
    }
    int channel = term / (stencil.size() * stencil.size());
    return (up(term) * stencil.line() + left(term) + 1) * stencil.inputs() - 1 - channel;
  }
}
