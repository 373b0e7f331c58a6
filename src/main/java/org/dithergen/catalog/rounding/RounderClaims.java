package org.dithergen.catalog.rounding;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.RunClaim;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.RounderSpec;

/**
 * What {@code prove} shows of a rounder's sums. It is arithmetic on whole samples, and shares
 * nothing with the hardware.
 */
final class RounderClaims {
  /** Past these sizes, no search decides a claim on a sum under every pattern of stalls. */
  private static final int LONGEST_PROVED = 4;

  private static final int WIDEST_PROVED = 4;

  /**
   * The invariants of the strided and the shuffled order have tables with an entry for each sample.
   */
  private static final int LONGEST_TABLE = 4096;

  private RounderClaims() {}

  static Signal capped(RounderSpec spec, Signal value) {
    return mux(value.gt(spec.largest()), value.constant(spec.largest()), value);
  }

  private static boolean isSearched(RounderSpec spec) {
    return spec.length() <= LONGEST_PROVED && spec.decision().randomBits() <= WIDEST_PROVED;
  }

  /** Whether {@link SumInvariants} prove the claim on sums, if there is one. */
  static boolean hasInvariants(RounderSpec spec) {
    return spec.channels() == 1
        && (spec.decision().position() == Decision.Position.CARRIED
            || ((!needsTables(spec.decision()) || spec.length() <= LONGEST_TABLE)
                && !isSearched(spec)));
  }

  private static boolean needsTables(Decision decision) {
    return decision.position() == Decision.Position.STRIDED
        || decision.position() == Decision.Position.SHUFFLED;
  }

  /** Nothing for a scheme whose sums have no bound but that of each sample. */
  static Optional<RunClaim> ofSum(RounderSpec spec) {
    Decision decision = spec.decision();
    String cut =
        decision.cutBits() == 0 ? "" : ", as cut to " + decision.randomBits() + " fraction bits";
    int span = (int) Math.min(1 << 20, (long) spec.length() * spec.channels());
    Optional<String> obstacle =
        isSearched(spec) || hasInvariants(spec)
            ? Optional.empty()
            : Optional.of(
                "N up to %s and %s fraction bits, or one channel%s"
                    .formatted(
                        LONGEST_PROVED,
                        WIDEST_PROVED,
                        needsTables(decision) ? " and N up to " + LONGEST_TABLE : ""));
    RunClaim constant =
        new RunClaim(
            "a signal's draw group of equal samples sums to within one step"
                + cut
                + ", unless it saturates",
            span,
            obstacle,
            (m, leaves, samples, results) -> watch(spec, true, m, leaves, samples, results));
    return switch (decision.scheme()) {
      case NEAREST, NEAREST_EVEN, TOWARD_ZERO, STOCHASTIC -> Optional.empty();
      case DITHER -> Optional.of(constant).filter(unused -> decision.sampleBits() == 0);
      case SYSTEMATIC -> Optional.of(constant);
      case FEEDBACK ->
          Optional.of(
              new RunClaim(
                  "any run of a signal's samples in a draw group sums to within one step"
                      + cut
                      + ", unless one saturates",
                  span,
                  obstacle,
                  (m, leaves, samples, results) ->
                      watch(spec, false, m, leaves, samples, results)));
    };
  }

  /** The prover picks the lane, and the beat at which a run starts; that beat picks the channel. */
  private static RunClaim.Verdict watch(
      RounderSpec spec,
      boolean wholeGroup,
      ModuleBuilder m,
      Signal leaves,
      List<Signal> samples,
      List<Signal> results) {
    ModuloCounter channel = ModuloCounter.count(m, "run_channel", spec.channels(), leaves);
    ModuloCounter place =
        ModuloCounter.count(m, "run_place", spec.length(), leaves.and(channel.last()));
    Register running = m.register("run_open", 1).resetTo(0);
    Signal starts =
        leaves
            .and(running.not())
            .and(m.input("any_start", 1))
            .and(wholeGroup ? place.value().eq(0) : leaves);
    Signal lane = fromStart(m, running, m.input("any_lane", Precision.indexBits(spec.lanes())));
    Signal x = samples.get(0);
    Signal result = results.get(0);
    for (int other = 1; other < samples.size(); other++) {
      x = mux(lane.eq(other), samples.get(other), x);
      result = mux(lane.eq(other), results.get(other), result);
    }
    Signal own =
        starts.or(
            leaves.and(running).and(fromStart(m, running, channel.value()).eq(channel.value())));
    Signal counts =
        Claim.wide(x)
            .le(spec.largest() << spec.fractionBits())
            .and(wholeGroup ? fromStart(m, running, x).eq(x) : own);
    running.nextWhen(own, counts.and(place.last().not()));

    Decision decision = spec.decision();
    int point = decision.fractionBits() - decision.cutBits();
    // Each error has been shown to be within a step, so the sum fits until the claim has failed.
    int bits = point + 3 + (wholeGroup ? Precision.indexBits(spec.length()) : 0);
    Signal error =
        Claim.wide(result)
            .shiftLeft(point)
            .subtract(cut(decision, Claim.wide(x)))
            .low(bits)
            .asSigned();
    Register before = m.register("run_error", error.shape());
    Signal sum = mux(running, before, error.constant(0)).add(error);
    before.nextWhen(own, sum);
    return new RunClaim.Verdict(
        own.and(counts).and(wholeGroup ? place.last() : own),
        sum.lt(1L << point).and(sum.gt(-(1L << point))));
  }

  /** A value as it was when the run started. */
  private static Signal fromStart(ModuleBuilder m, Signal running, Signal value) {
    return mux(
        running, m.register("run_start", value.shape()).nextWhen(running.not(), value), value);
  }

  static Signal cut(Decision decision, Signal x) {
    return switch (decision.mode()) {
      case A -> x.shiftRight(decision.cutBits());
      case B -> FixedClaim.halvesUp(x, decision.cutBits());
      case C -> FixedClaim.halvesToEven(x, decision.cutBits());
    };
  }
}
