package org.dithergen.catalog.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.stream.StreamClaims;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.Filter;
import org.dithergen.signal.PulseFilter;
import org.dithergen.signal.Stencil;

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
    return Optional.of(
        new FilterClaims(design.filter())
            .ofEach(
                (design.fractionBits() == 0
                        ? "a result is %s pulse from its exact sum, since every N*w is whole"
                        : "a result is %s + V/2 pulses from its exact sum, where V is the samples' total variation")
                    .formatted(design.spec().scheme().isRandom() ? "less than 1" : "at most 1/2"),
                (exact, samples, result, log2Length) ->
                    isNear(design, exact, variation(samples), result, log2Length)));
  }

  /**
   * That claim of one result, given its sum of products of codes, and its samples' total variation.
   */
  static Signal isNear(
      PulseFilter design, Signal exact, Signal variation, Signal result, Signal log2Length) {
    Filter filter = design.filter();
    int point = filter.width() + filter.weightBits() - 2;
    boolean rounds = !design.spec().scheme().isRandom();
    Signal twiceError =
        Claim.wide(result)
            .shiftLeft(point)
            .subtract(Claim.wide(exact).multiplyWrapping(design.slots().length()))
            .shiftLeft(1);
    Signal twiceBound =
        (design.fractionBits() == 0 ? variation.constant(0) : variation)
            .shiftLeft(filter.weightBits() - 1)
            .add((rounds ? 1L : 2L) << point);
    Signal limit =
        StreamClaims.inLongest(twiceBound, design.slots(), log2Length).subtract(rounds ? 0 : 1);
    return twiceError.le(limit).and(twiceError.ge(limit.negate()));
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
        Optional.of((m, turns) -> new GivenTerms(m, filter, turns).operands()),
        Optional.empty());
  }
}
