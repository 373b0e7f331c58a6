package org.dithergen.catalog.rounding;

import static org.dithergen.hdl.Signal.mux;

import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.rounding.DrawGroupPosition;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.GaloisField;
import org.dithergen.rounding.RoundingPlan;

/** The index of the sample at hand, with invariants which show that a draw group has none twice. */
final class DrawGroupIndices {
  private DrawGroupIndices() {}

  /** An index tells its place, by a table. */
  static Signal strided(Ghost ghost, Decision decision, ModuloCounter place) {
    ModuleBuilder m = ghost.m();
    int length = decision.length();
    int indexBits = place.value().width();
    IntToLongFunction indexAt = at -> (long) at * decision.stride() % length;
    int[] places = new int[length];
    IntStream.range(0, length).forEach(at -> places[(int) indexAt.applyAsLong(at)] = at);
    Signal index = table(m, place.value(), length, indexBits, indexAt);
    m.assertThat(
        Claim.wide(index)
            .lt(length)
            .and(table(m, index, length, indexBits, at -> places[at]).eq(place.value())),
        "an index tells its place in the draw group");

    if (!DrawGroupPosition.isShare(decision) || Integer.bitCount(length) == 1) {
      m.assertThat(ghost.inner("group_position", indexBits).eq(index), "the position is the index");
    } else {
      int bits = decision.randomBits();
      int twos = Math.min(bits, Integer.numberOfTrailingZeros(length));
      int restBits = Precision.indexBits(length >> twos);
      m.assertThat(
          ghost
              .inner("group_position", bits)
              .eq(
                  table(
                      m,
                      place.value(),
                      length,
                      bits,
                      at -> (indexAt.applyAsLong(at) << bits) / length))
              .and(
                  ghost
                      .inner("group_remainder", restBits)
                      .eq(
                          table(
                              m,
                              place.value(),
                              length,
                              restBits,
                              at -> (indexAt.applyAsLong(at) << bits) % length >> twos))),
          "the position is the index over N, with a remainder");
    }
    return index;
  }

  /** The first index is 0. The others are not, and their logarithms count up modulo N - 1. */
  static Signal shuffled(Ghost ghost, RoundingPlan plan, ModuloCounter place) {
    int length = plan.decision().length();
    if (length == 1) {
      return place.value();
    }
    ModuleBuilder m = ghost.m();
    int bits = place.value().width();
    int[] logarithms = new int[length];
    int power = 1;
    for (int exponent = 0; exponent < length - 1; exponent++) {
      logarithms[power] = exponent;
      power = 2 * power < length ? 2 * power : 2 * power - length ^ GaloisField.reduction(bits);
    }
    Signal first = place.value().eq(0);
    Signal state = ghost.inner("state", bits);
    Signal logarithm = table(m, state, length, bits, at -> logarithms[at]);
    m.assertThat(
        state
            .any()
            .and(logarithm.lt(length - 1L))
            .or(first.and(m.constant(1, plan.keepsFactors() ? 0 : 1))),
        "no index after the first is 0");
    Signal second = place.value().eq(1);
    Signal start = m.register("ghost_logarithm", bits).nextWhen(second, logarithm);
    Register counted = m.register("ghost_counted", bits);
    Signal now = mux(second, logarithm, counted);
    counted.nextWhen(ghost.starts(), mux(now.eq(length - 2L), now.constant(0), now.add(1)));
    m.assertThat(first.or(now.eq(logarithm)), "the indices' logarithms count up");
    Signal sum = start.addGrowing(place.value()).subtract(1);
    m.assertThat(
        first
            .or(second)
            .or(
                start
                    .lt(length - 1L)
                    .and(
                        counted
                            .extend(bits + 1)
                            .eq(mux(sum.lt(length - 1L), sum, sum.subtract(length - 1L))))),
        "they have gone on from the second's by one a sample");
    return mux(first, state.constant(0), state);
  }

  /**
   * The prover marks any sample. A later one keeps the marked one's flips for the runs that the two
   * share, so their indices differ where their places first do.
   */
  static Signal nested(Ghost ghost, Decision decision, ModuloCounter place) {
    ModuleBuilder m = ghost.m();
    Signal now = place.value();
    int bits = now.width();
    if (bits == 0) {
      return now;
    }
    Signal flips = ghost.inner("flips", decision.flipBits()).extend(bits);
    Register marked = m.register("ghost_marked", 1).resetTo(0);
    marked.nextWhen(ghost.starts(), marked.or(m.input("any_sample", 1)).and(place.last().not()));
    Signal then = m.register("ghost_marked_place", bits).nextWhen(marked.not(), now);
    Signal flipsThen = m.register("ghost_marked_flips", bits).nextWhen(marked.not(), flips);
    Signal kept = then.lt(now);
    for (int bit = 0; bit < bits; bit++) {
      Signal sameRun = now.shiftRight(bit + 1).eq(then.shiftRight(bit + 1));
      kept = kept.and(sameRun.not().or(flips.bit(bit).eq(flipsThen.bit(bit))));
    }
    m.assertThat(marked.not().or(kept), "a run keeps its flip");
    Signal flipped = now.xor(flips);
    m.assertThat(
        marked.not().or(flipped.ne(then.xor(flipsThen))), "no index comes twice in a draw group");
    return Signal.concat(IntStream.range(0, bits).mapToObj(flipped::bit).toList());
  }

  private static Signal table(
      ModuleBuilder m, Signal key, int size, int width, IntToLongFunction entry) {
    return Claim.lookUp(key, at -> m.constant(width, at < size ? entry.applyAsLong(at) : 0));
  }
}
