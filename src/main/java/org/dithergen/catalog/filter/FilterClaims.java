package org.dithergen.catalog.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.stream.StreamClaims;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.Filter;
import org.dithergen.signal.PulseFilter;
import org.dithergen.signal.Stencil;
import org.dithergen.spec.Slots;

/**
 * What holds of every result of a filter. A claim's operands are the weights, then each lane's
 * samples in the order of a sum's terms, and last any choice of N.
 */
public final class FilterClaims {
  private final Filter filter;
  private final Stencil stencil;

  /** From a sum of products of codes, its samples, the result and the choice of N, to one bit. */
  private interface OfResult {
    Signal holds(Signal exact, List<Signal> samples, Signal result, Signal log2Length);
  }

  private FilterClaims(Filter filter) {
    this.filter = filter;
    stencil = filter.stencil();
  }

  /** For a binary filter. */
  public static Claim exact(Filter filter) {
    return new FilterClaims(filter)
        .ofEach(
            "a result is exactly the sum of weights times samples",
            (exact, samples, result, log2Length) -> Claim.wide(result).eq(Claim.wide(exact)));
  }

  /** Nothing for a scheme that bounds no single error. */
  static Optional<Claim> near(PulseFilter design) {
    if (design.spec().scheme().hasIndependentPulses()) {
      return Optional.empty();
    }
    Filter filter = design.filter();
    int point = filter.width() + filter.weightBits() - 2;
    boolean rounds = !design.spec().scheme().isRandom();
    boolean whole = design.fractionBits() == 0;
    Slots slots = design.slots();
    return Optional.of(
        new FilterClaims(filter)
            .ofEach(
                "a result is %s pulse%s from its exact sum"
                    .formatted(
                        rounds ? "at most half a" : "less than one",
                        whole ? "" : ", and half the samples' total variation,"),
                (exact, samples, result, log2Length) -> {
                  Signal sum = Claim.wide(exact);
                  Signal twiceError =
                      Claim.wide(result)
                          .shiftLeft(point)
                          .subtract(sum.multiplyWrapping(slots.length()))
                          .shiftLeft(1);
                  Signal twiceBound =
                      (whole ? sum.constant(0) : variation(samples))
                          .shiftLeft(filter.weightBits() - 1)
                          .add((rounds ? 1L : 2L) << point);
                  Signal limit =
                      StreamClaims.inLongest(twiceBound, slots, log2Length)
                          .subtract(rounds ? 0 : 1);
                  return twiceError.le(limit).and(twiceError.ge(limit.negate()));
                }));
  }

  /** The sizes of the steps from 0 through the samples and back to 0. */
  private static Signal variation(List<Signal> samples) {
    Signal zero = samples.get(0).constant(0);
    Signal total = zero.extend(zero.width() + Shape.bitsFor(samples.size()) + 2);
    for (int term = 0; term <= samples.size(); term++) {
      Signal step =
          (term < samples.size() ? samples.get(term) : zero)
              .extend(total.width())
              .subtract((term > 0 ? samples.get(term - 1) : zero).extend(total.width()));
      total = total.add(mux(step.msb(), step.negate(), step));
    }
    return Claim.wide(total);
  }

  private Claim ofEach(String text, OfResult each) {
    int terms = stencil.terms();
    int bits = Shape.bitsFor(filter.largestSum()) + 1;
    return new Claim(
        text,
        (operands, results) ->
            IntStream.range(0, results.size())
                .mapToObj(
                    place -> {
                      int weights = place / filter.lanes() * terms;
                      int first = stencil.weights() + place % filter.lanes() * terms;
                      List<Signal> samples = operands.subList(first, first + terms);
                      Signal exact =
                          IntStream.range(0, terms)
                              .mapToObj(
                                  term ->
                                      operands
                                          .get(weights + term)
                                          .multiply(samples.get(term))
                                          .extend(bits))
                              .reduce(Signal::add)
                              .orElseThrow();
                      return each.holds(
                          exact, samples, results.get(place), operands.get(operands.size() - 1));
                    })
                .reduce(Signal::and)
                .orElseThrow(),
        Optional.of(this::recall));
  }

  private List<Signal> recall(ModuleBuilder m, List<Claim.Beats> inputs) {
    Claim.Beats in = inputs.get(1);
    List<Signal> operands = new ArrayList<>();
    Signal weight = inputs.get(0).fields().get(0);
    while (operands.size() < stencil.weights()) {
      weight = m.register("given_weight", weight.shape()).nextWhen(inputs.get(0).taken(), weight);
      operands.add(0, weight);
    }
    List<Signal> inside = inside(m, in);
    for (Signal newest : in.fields().subList(0, filter.lanes())) {
      List<Signal> ago = new ArrayList<>(List.of(newest));
      while (ago.size() < stencil.span()) {
        ago.add(
            m.register("given_sample", newest.shape())
                .resetTo(0)
                .nextWhen(in.taken(), ago.get(ago.size() - 1)));
      }
      for (int term = 0; term < stencil.terms(); term++) {
        operands.add(mux(inside.get(term), ago.get(age(term)), 0));
      }
    }
    operands.add(in.fields().get(filter.lanes()));
    return operands;
  }

  private int up(int term) {
    return stencil.size() - 1 - term / stencil.size() % stencil.size();
  }

  private int left(int term) {
    return stencil.size() - 1 - term % stencil.size();
  }

  /** How many beats before an operation's last a term's sample came. */
  private int age(int term) {
    if (!stencil.isOfPictures()) {
      return term;
    }
    int channel = term / (stencil.size() * stencil.size());
    return (up(term) * stencil.line() + left(term) + 1) * stencil.inputs() - 1 - channel;
  }

  /** Whether each term's sample lies in the picture. */
  private List<Signal> inside(ModuleBuilder m, Claim.Beats in) {
    if (!stencil.isOfPictures()) {
      return Collections.nCopies(stencil.terms(), m.constant(1, 1));
    }
    Signal moves =
        in.taken()
            .and(ModuloCounter.count(m, "given_channel", stencil.inputs(), in.taken()).last());
    Signal last = in.fields().get(in.fields().size() - 1);
    ModuloCounter column = ModuloCounter.countUntil(m, "given_column", stencil.line(), moves, last);
    Register row = m.register("given_row", Shape.bitsFor(stencil.size())).resetTo(0);
    row.nextWhen(
        moves.and(column.last()),
        mux(last, 0, row.add(row.lt(stencil.size() - 1L).extend(row.width()))));
    return IntStream.range(0, stencil.terms())
        .mapToObj(term -> row.ge(up(term)).and(column.value().ge(left(term))))
        .toList();
  }
}
