package org.dithergen.model;

import java.math.BigInteger;
import java.util.Optional;
import org.dithergen.number.Exact;
import org.dithergen.rounding.Decision;

/** When each scheme rounds up, as its definition has it. */
final class RoundingRules {
  private final Decision decision;
  private final int length;
  private final int randomBits;

  /** A whole step, in units of the last of the R bits. */
  private final long one;

  private final Optional<Shuffles> shuffles;

  RoundingRules(Decision decision) {
    this.decision = decision;
    length = decision.length();
    randomBits = decision.randomBits();
    one = 1L << randomBits;
    shuffles =
        decision.position() == Decision.Position.SHUFFLED
            ? Optional.of(new Shuffles(length))
            : Optional.empty();
  }

  /** For the sample at this place in its draw group, which has drawn this word for itself. */
  Rounded.Choice at(int place, DrawGroup group, long word) {
    return (floor, fraction) ->
        switch (decision.scheme()) {
          case TOWARD_ZERO -> floor.signum() < 0 && !fraction.isZero();
          case NEAREST -> halvesUp(fraction);
          case NEAREST_EVEN -> halvesToEven(floor, fraction);
          case STOCHASTIC -> cut(fraction) + word >= one;
          case FEEDBACK -> feedback(cut(fraction), group);
          case SYSTEMATIC -> systematic(cut(fraction), place, group);
          case DITHER -> dither(cut(fraction), place, group, word);
        };
  }

  private static boolean halvesUp(Exact fraction) {
    return fraction.compare(Exact.HALF) >= 0;
  }

  static boolean halvesToEven(BigInteger floor, Exact fraction) {
    int side = fraction.compare(Exact.HALF);
    return side > 0 || (side == 0 && floor.testBit(0));
  }

  /**
   * A fraction rounded to R bits, by one of the three rules of IEEE P3109. It may become a whole
   * step.
   */
  long cut(Exact fraction) {
    Exact parts = fraction.scaled(randomBits);
    boolean up =
        switch (decision.mode()) {
          case A -> false;
          case B -> halvesUp(parts.fraction());
          case C -> halvesToEven(parts.floor(), parts.fraction());
        };
    return parts.floor().longValueExact() + (up ? 1 : 0);
  }

  private boolean feedback(long fraction, DrawGroup group) {
    long sum = group.word + fraction;
    group.word = sum % one;
    return sum >= one;
  }

  /**
   * Up where index + u &lt; N·fraction. N times the group's word is the offset, plus u in [0, 1).
   */
  private boolean systematic(long fraction, int place, DrawGroup group) {
    long offset = length * group.word / one;
    long u = length * group.word % one;
    return index(place, offset, group) * one + u < length * fraction;
  }

  /** Up where the fraction's dither frame has a 1 at the sample's index. */
  private boolean dither(long fraction, int place, DrawGroup group, long word) {
    long offset = (length * group.word) >> decision.offsetBits();
    DitherFrame frame = DitherFrame.of(fraction, randomBits, length);
    return frame.pulse(
        (int) index(place, offset, group), frame.isBelowDelta(word, decision.sampleBits()));
  }

  private long index(int place, long offset, DrawGroup group) {
    return switch (decision.order()) {
      case STRIDE -> ((long) decision.stride() * place + offset) % length;
      case SHUFFLED -> shuffles.orElseThrow().index(group.shuffle, place) ^ offset;
      case NESTED -> group.nesting.index(place) ^ offset;
    };
  }
}
