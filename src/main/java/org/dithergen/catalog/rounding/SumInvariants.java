package org.dithergen.catalog.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.blocks.common.ScaledFraction;
import org.dithergen.blocks.numeric.RoundingStream;
import org.dithergen.blocks.rounding.DrawGroupPosition;
import org.dithergen.catalog.contract.ArithmeticProof;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Order;
import org.dithergen.spec.RounderSpec;

/**
 * Why a rounder's errors cancel, in draw groups of any length. A ghost predicts whether each sample
 * rounds up as it is taken; the results are shown to be the predicted ones, and the rest is about
 * the predictions.
 */
final class SumInvariants {
  private final Ghost ghost;
  private final ModuleBuilder m;
  private final RounderSpec spec;
  private final Decision decision;
  private final LaneNames lanes;
  private final int bits;
  private final int length;

  /** The number of the sample at hand, in its draw group. */
  private final ModuloCounter place;

  private final Signal first;

  private SumInvariants(Ghost ghost, RounderSpec spec) {
    this.ghost = ghost;
    this.spec = spec;
    m = ghost.m();
    decision = spec.decision();
    lanes = new LaneNames(spec.lanes());
    bits = decision.randomBits();
    length = spec.length();
    place = ModuloCounter.count(m, "ghost_place", length, ghost.starts());
    first = place.value().eq(0);
    m.assertThat(Claim.wide(place.value()).lt(length), "a draw group has N samples");
  }

  /** For a rounder with one channel that claims something of its sums. */
  static void state(Ghost ghost, RounderSpec spec, PipelineInvariants pipeline) {
    SumInvariants sums = new SumInvariants(ghost, spec);
    List<Signal> ups =
        spec.decision().position() == Decision.Position.CARRIED
            ? sums.carried()
            : sums.thresholded();
    List<Signal> picked = sums.lanes.each(lane -> sums.result(lane, ups.get(lane)));
    pipeline.assertFromTheStart(
        results ->
            IntStream.range(0, picked.size())
                .mapToObj(lane -> results.get(lane).eq(picked.get(lane)))
                .reduce(Signal::and)
                .orElseThrow(),
        "the results are the predicted ones");
  }

  private Signal unit(int lane, String port, int width) {
    return ghost.inner(lanes.of(RoundingStream.LANE, lane) + "." + port, width);
  }

  private Signal pickedSample(int lane) {
    return Claim.wide(ghost.picked(ghost.operands().get(lane)));
  }

  private Signal fraction(int lane) {
    return fractionOf(Claim.wide(ghost.operands().get(lane)));
  }

  /** As cut or padded to R bits; it may be a whole step. */
  private Signal fractionOf(Signal sample) {
    Signal cut =
        RounderClaims.cut(decision, sample).shiftLeft(Math.max(0, bits - decision.fractionBits()));
    return cut.subtract(sample.shiftRight(decision.fractionBits()).shiftLeft(bits))
        .low(bits + 1)
        .asUnsigned();
  }

  private Signal result(int lane, Signal up) {
    Signal rounded = pickedSample(lane).shiftRight(decision.fractionBits()).add(Claim.wide(up));
    Signal code = RounderClaims.capped(spec, rounded).low(spec.bits());
    return spec.signed() ? code.asSigned() : code.asUnsigned();
  }

  private void assertPlace(boolean counts, boolean marksFirst) {
    if (counts) {
      m.assertThat(
          ghost
              .inner("place", place.value().width())
              .eq(place.value())
              .and(length > 2 ? ghost.inner("place_last", 1).eq(place.last()) : m.constant(1, 1)),
          "the block counts its samples");
    }
    if (marksFirst) {
      m.assertThat(ghost.inner("group_first", 1).eq(first), "the block knows its first sample");
    }
  }

  /** The errors of a run add up to what was carried into it, less what is carried out. */
  private List<Signal> carried() {
    assertPlace(true, true);
    ghost.impliesRunClaim("");
    Signal begins = m.input("any_run", 1);
    return lanes.each(
        lane -> {
          Signal carried = unit(lane, "carried", bits).extend(bits + 2);
          Signal fraction = fraction(lane).extend(bits + 2);
          Signal up = carried.add(fraction).bit(bits);
          Register open = m.register("ghost_open", 1).resetTo(0);
          open.nextWhen(ghost.starts(), open.or(begins).and(place.last().not()));
          Signal start = m.register("ghost_start", bits).nextWhen(open.not(), carried.low(bits));
          Register before = m.register("ghost_error", Shape.signed(bits + 2));
          Signal error = concat(up.extend(2), m.constant(bits, 0)).subtract(fraction).asSigned();
          Signal sum = mux(open, before, before.constant(0)).add(error);
          before.nextWhen(ghost.starts(), sum);
          m.assertThat(
              open.not()
                  .or(
                      first
                          .not()
                          .and(before.asUnsigned().eq(start.extend(bits + 2).subtract(carried)))),
              "a run's error is the change in its carry");
          m.assertThat(
              sum.lt(1L << bits).and(sum.gt(-(1L << bits))), "a run's error is below one step");
          return ghost.picked(up);
        });
  }

  /**
   * A sample rounds up if its threshold, (rank + ρ) / N, is below its fraction. No two samples of a
   * draw group have the same rank in 0..N-1, and ρ in [0, 1) is the same for all.
   */
  private List<Signal> thresholded() {
    boolean shuffled = decision.order() != Order.STRIDE;
    assertPlace(shuffled, decision.order() == Order.SHUFFLED || spec.entropy() == Entropy.PORT);
    ghost.impliesRunClaim("by counting: it meets N evenly spaced thresholds, each once");
    Signal index =
        switch (decision.order()) {
          case STRIDE -> DrawGroupIndices.strided(ghost, decision, place);
          case SHUFFLED -> DrawGroupIndices.shuffled(ghost, spec.conversion().plan(), place);
          case NESTED -> DrawGroupIndices.nested(ghost, decision, place);
        };
    ArithmeticProof arithmetic = new ArithmeticProof();
    boolean argues = DrawGroupPosition.isShare(decision) && !shuffled;
    List<Signal> ups =
        lanes.each(
            lane -> {
              Signal offset = unit(lane, "offset", decision.offsetBits());
              Signal kept = m.register("ghost_offset", offset.width()).nextWhen(first, offset);
              m.assertThat(first.or(offset.eq(kept)), "a draw group keeps its offset");
              return !DrawGroupPosition.isShare(decision)
                  ? unary(lane, index, offset)
                  : ghost.picked(
                      shuffled
                          ? shuffled(lane, index, offset)
                          : strided(arithmetic, lane, index, offset));
            });
    if (argues) {
      ghost.proveArithmetic(arithmetic);
    }
    return ups;
  }

  /** Here N·fraction is whole, and ρ is 0. */
  private Signal unary(int lane, Signal index, Signal offset) {
    Signal shift = ScaledFraction.of(m, "ghost_offset", offset, length).whole();
    m.assertThat(Claim.wide(shift).lt(length), "the offset is an index");
    Signal rank =
        decision.order() != Order.STRIDE
            ? index.xor(shift)
            : ModuloCounter.add(m, "ghost_rank", index, shift, length).value();
    return below(Claim.wide(ghost.picked(rank)).shiftLeft(bits), fractionOf(pickedSample(lane)));
  }

  /** The offset's top bits reorder the ranks, and its others are ρ. */
  private Signal shuffled(int lane, Signal index, Signal offset) {
    return below(
        Claim.wide(
            concat(index, m.constant(bits, 0)).xor(concat(offset, m.constant(index.width(), 0)))),
        fraction(lane));
  }

  /** The whole part of N·offset turns the ranks round, and the rest is ρ. */
  private Signal strided(ArithmeticProof arithmetic, int lane, Signal index, Signal offset) {
    Signal position = unit(lane, "position", bits);
    Signal fraction = fraction(lane);
    Signal up = position.add(offset).extend(bits + 1).lt(fraction);

    Signal exact = Claim.wide(arithmetic.take(index)).shiftLeft(bits);
    Signal cut = timesLength(arithmetic.take(position));
    arithmetic.m.assume(
        cut.le(exact).and(exact.lt(cut.add(length))), "a position is its index over N, cut");
    Signal sum = exact.add(timesLength(arithmetic.take(offset)));
    Signal turn = sum.constant(length).shiftLeft(bits);
    Signal own =
        arithmetic
            .take(position)
            .add(arithmetic.take(offset))
            .extend(bits + 1)
            .lt(arithmetic.take(fraction));
    arithmetic.m.assertThat(
        own.eq(below(mux(sum.lt(turn), sum, sum.subtract(turn)), arithmetic.take(fraction))),
        "cutting a threshold changes no decision");
    return up;
  }

  private Signal timesLength(Signal value) {
    Signal wide = Claim.wide(value);
    return wide.multiplyWrapping(wide.constant(length));
  }

  /** Given rank + ρ, with as many bits behind its point as the fraction has. */
  private Signal below(Signal threshold, Signal fraction) {
    return threshold.lt(timesLength(fraction));
  }
}
