package org.dithergen.rounding;

import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Destination;
import org.dithergen.number.Flag;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;

/**
 * All that a block which rounds is made from: it decodes operands, works out a sample from each
 * lane's, may scale the samples, rounds them, and encodes the results.
 *
 * @param plan its fraction is the longest that any sample has
 * @param stages the latency that was asked for, if any; a scale group's wait is not among them
 * @param flagged whether flags go with the results
 * @param packets whether a mark on a beat ends a packet, whose last scale group is filled up
 */
public record Conversion(
    Arithmetic arithmetic,
    Optional<Scaling> scaling,
    Destination to,
    RoundingPlan plan,
    OptionalInt stages,
    boolean flagged,
    boolean packets) {
  /** The most stages that can be asked for. */
  public static final int MOST_STAGES = 32;

  /** An operation's marks are the bits of a long. */
  private static final int MOST_MARKED_BEATS = 32;

  /** Refuses sizes that do not go together. */
  public Conversion {
    requireStages(stages);
    int size = scaling.map(Scaling::size).orElse(plan.lanes());
    if (size % plan.lanes() != 0) {
      throw new SpecException(
          "the lanes must divide a scale group of %s, and %s does not; choose a power of two up to %s"
              .formatted(size, plan.lanes(), size));
    }
    if ((packets || plan.marked()) && size / plan.lanes() > MOST_MARKED_BEATS) {
      throw new SpecException(
          "with --packets or --channels port, a scale group may take %s beats; choose --lanes %s or more"
              .formatted(MOST_MARKED_BEATS, size / MOST_MARKED_BEATS));
    }
  }

  /** With no scale groups. */
  public Conversion(
      NumberFormat from, Destination to, RoundingPlan plan, OptionalInt stages, boolean flagged) {
    this(Arithmetic.none(from), Optional.empty(), to, plan, stages, flagged, false);
  }

  public static void requireStages(OptionalInt stages) {
    stages.ifPresent(count -> Limits.require("stages", count, 1, MOST_STAGES));
  }

  /**
   * The same in scale groups. Their elements saturate, and a scale can leave a fraction of any
   * length.
   */
  public Conversion scaled(Scaling groups, NumberFormat elements) {
    return new Conversion(
        arithmetic,
        Optional.of(groups),
        new Destination(elements, true),
        plan.withFractionBits(Decision.ANY_FRACTION),
        stages,
        flagged,
        packets);
  }

  /** The same for samples that are worked out from several operands. */
  public Conversion withArithmetic(Arithmetic operation) {
    // With no fraction left, a scheme that never rounds away still decides what an overflow gives.
    int least = decision().scheme().canRoundAway() ? 0 : 1;
    return new Conversion(
        operation,
        scaling,
        to,
        plan.withFractionBits(Math.max(least, operation.longestFraction(to.format()))),
        stages,
        flagged,
        packets);
  }

  /** The format of the first operand. */
  public NumberFormat from() {
    return arithmetic.from();
  }

  /** Whether a sample is worked out from several operands. */
  public boolean computes() {
    return arithmetic.kind() != Arithmetic.Kind.NONE;
  }

  /** Whether samples are rounded as they come, with no arithmetic and no scale groups. */
  public boolean isPlain() {
    return !computes() && scaling.isEmpty();
  }

  /**
   * The same with a mark on some beats, which ends a pass over the channels, a packet, or both.
   * With both, the beats that fill a packet up belong to its pass.
   */
  public Conversion withMarks(boolean onPasses, boolean onPackets) {
    return new Conversion(
        arithmetic, scaling, to, plan.withMarks(onPasses), stages, flagged, onPackets);
  }

  /** Whether the samples come with such a mark. */
  public boolean hasMarks() {
    return packets || plan.marked();
  }

  /** The same with no scheme, if there is never a fraction to round, so that nothing is drawn. */
  public Conversion simplified() {
    Decision none =
        Decision.of(
            Rounding.NEAREST,
            Order.STRIDE,
            0,
            0,
            decision().mode(),
            decision().length(),
            decision().stride());
    return decision().fractionBits() > 0
        ? this
        : new Conversion(arithmetic, scaling, to, plan.with(none), stages, flagged, packets);
  }

  public Decision decision() {
    return plan.decision();
  }

  /** The samples that are worked on together: a scale group, or else a beat. */
  public int size() {
    return scaling.map(Scaling::size).orElse(plan.lanes());
  }

  /** How many beats those take. */
  public int beats() {
    return size() / plan.lanes();
  }

  /** The flags that go with each result, in the order of their ports. */
  public List<Flag> flags() {
    return flagged ? Flag.of(to.format()) : List.of();
  }

  /** The beats after which every signal's draw group has ended. */
  public long period() {
    return decision().position() == Decision.Position.NONE
        ? 1
        : (long) decision().length() * plan.channels();
  }

  /**
   * The size, before any scale, from which no fraction is longer than the random bits; nothing if
   * no size is that large.
   */
  public OptionalDouble leastUncut() {
    int precision = arithmetic.precision();
    double least = Math.scalb(to.format().step(0), precision - 1 - decision().randomBits());
    boolean normalsAreCut =
        to.format() instanceof FloatFormat floating
            && precision - floating.precision() > decision().randomBits();
    boolean divides = scaling.filter(groups -> groups.format() != ScaleFormat.E8M0).isPresent();
    return normalsAreCut || divides ? OptionalDouble.empty() : OptionalDouble.of(least);
  }
}
