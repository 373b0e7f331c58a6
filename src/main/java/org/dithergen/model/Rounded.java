package org.dithergen.model;

import java.math.BigInteger;
import java.util.Set;
import org.dithergen.number.Destination;
import org.dithergen.number.Exact;
import org.dithergen.number.Flag;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;

/** A value rounded to a format, and what happened on the way. */
record Rounded(Exact value, Set<Flag> flags) {
  /**
   * Decides between the two neighbours of a value. It is asked once for every value, whatever that
   * is.
   */
  interface Choice {
    /**
     * Whether to take the upper one.
     *
     * @param floor the lower neighbour, in steps
     * @param fraction how far above it the value lies, in steps
     */
    boolean isUp(BigInteger floor, Exact fraction);
  }

  /** Given the scheme that makes the choice. */
  static Rounded of(Sample sample, Destination to, Rounding scheme, Choice choice) {
    Exact value = sample.value();
    return to.format()
        .either(
            floating ->
                value.isFinite()
                    ? toFloat(value, floating, to.saturates(), scheme, choice)
                    : special(value, floating, to.saturates(), choice),
            fixed -> toFixed(value, sample.zero().floor(), fixed, scheme, choice));
  }

  /**
   * IEEE 754, sections 4.3 and 7: the magnitude is rounded as if the exponents had no end, and
   * tininess is judged before that.
   */
  private static Rounded toFloat(
      Exact value, FloatFormat format, boolean saturates, Rounding scheme, Choice choice) {
    int step = value.binade(format.leastExponent()) - format.mantissaBits();
    Exact steps = value.abs().scaled(-step);
    Exact size = Exact.of(nearby(steps.floor(), steps.fraction(), choice)).scaled(step);
    Exact largest = Exact.of(format.largest());
    if (size.compare(largest) > 0) {
      boolean staysFinite = saturates || !scheme.canRoundAway();
      return new Rounded(
          (staysFinite ? largest : beyond(format)).withSign(value.isNegative()),
          Set.of(Flag.OVERFLOW, Flag.INEXACT));
    }
    boolean tiny = value.binade(format.leastExponent() - 1) < format.leastExponent();
    return new Rounded(
        size.withSign(value.isNegative()),
        steps.fraction().isZero()
            ? Set.of()
            : tiny ? Set.of(Flag.UNDERFLOW, Flag.INEXACT) : Set.of(Flag.INEXACT));
  }

  private static Rounded special(
      Exact value, FloatFormat format, boolean saturates, Choice choice) {
    choice.isUp(BigInteger.ZERO, Exact.ZERO);
    Exact largest = Exact.of(format.largest());
    Exact result =
        value.kind() == Exact.Kind.INFINITE
            ? (saturates ? largest : beyond(format)).withSign(value.isNegative())
            : format.hasNan()
                ? Exact.special(Exact.Kind.QUIET_NAN).withSign(value.isNegative())
                : largest;
    return new Rounded(result, result.kind() == value.kind() ? Set.of() : Set.of(Flag.INVALID));
  }

  private static Exact beyond(FloatFormat format) {
    return Exact.special(format.hasInfinity() ? Exact.Kind.INFINITE : Exact.Kind.QUIET_NAN);
  }

  /** The value itself is rounded, and not its magnitude, so that up is toward plus infinity. */
  private static Rounded toFixed(
      Exact value, BigInteger zero, FixedFormat format, Rounding scheme, Choice choice) {
    if (!value.isFinite()) {
      choice.isUp(BigInteger.ZERO, Exact.ZERO);
      BigInteger end = value.isNegative() ? format.leastSteps() : format.mostSteps();
      return new Rounded(
          value.kind() == Exact.Kind.INFINITE
              ? Exact.of(end).scaled(-format.fractionBits())
              : Exact.ZERO,
          Set.of(Flag.SATURATED));
    }
    Exact steps = value.scaled(format.fractionBits());
    BigInteger floor = steps.floor();
    // A value whose floor is out of range leaves nothing over for the samples that follow it.
    boolean forgotten = scheme.carries() && !held(floor.add(zero), format).equals(floor.add(zero));
    BigInteger whole = nearby(floor, forgotten ? Exact.ZERO : steps.fraction(), choice).add(zero);
    BigInteger held = held(whole, format);
    return new Rounded(
        Exact.of(held).scaled(-format.fractionBits()),
        held.equals(whole) ? Set.of() : Set.of(Flag.SATURATED));
  }

  private static BigInteger held(BigInteger steps, FixedFormat format) {
    return steps.max(format.leastSteps()).min(format.mostSteps());
  }

  private static BigInteger nearby(BigInteger floor, Exact fraction, Choice choice) {
    return choice.isUp(floor, fraction) ? floor.add(BigInteger.ONE) : floor;
  }
}
