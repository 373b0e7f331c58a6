package org.dithergen.catalog.contract;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.function.Function;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Operand;
import org.dithergen.number.ScaleFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * What a code stands for, as logic for a claim. It shares nothing with the hardware's decoding. A
 * finite number's size is significand * 2^(shift + exponent).
 *
 * @param shift unsigned
 */
public record Reading(
    Signal negative, Signal infinite, Signal nan, Signal significand, Signal shift, int exponent) {
  /** Room for any product of a number and a scale. */
  private static final int SHIFT_BITS = 10;

  private static final int EXPONENT_OF_ONE = 512;
  private static final int KEY_MANTISSA_BITS = 72;

  /** Those of fp32, one for a half, and one for the rest. */
  private static final int SUM_BITS = 26;

  /** For half a step, a sum that falls into the binade below, and a margin. */
  private static final int SPARE_BITS = 3;

  public static Reading of(NumberFormat format, Signal code) {
    return format.either(
        floating -> {
          Signal size = code.low(floating.bits() - 1);
          Signal infinite =
              floating.hasInfinity() ? size.eq(floating.largestCode() + 1) : never(code);
          Signal nan =
              floating.specials() == FloatFormat.Specials.SIGN_NAN
                  ? code.eq(floating.signBit())
                  : size.gt(floating.largestCode()).and(infinite.not());
          Reading finite = ofSize(size, floating.mantissaBits(), floating.bias());
          return new Reading(
              code.msb(), infinite, nan, finite.significand, finite.shift, finite.exponent);
        },
        fixed -> {
          Signal negative = code.lt(0);
          Signal size = mux(negative, code.negate(), code).asUnsigned();
          return new Reading(
              negative, never(code), never(code), size, wide(never(code)), -fixed.fractionBits());
        });
  }

  public static Reading of(ScaleFormat format, Signal code) {
    return switch (format) {
      case E8M0 ->
          new Reading(
              never(code),
              never(code),
              code.all(),
              never(code).not(),
              wide(code),
              -ScaleFormat.BIAS);
      case E4M3 -> of(FloatFormat.E4M3, code);
    };
  }

  /** A floating-point code without its sign, as if no exponent were special. */
  public static Reading ofSize(Signal size, int mantissaBits, int bias) {
    Signal field = wide(size.high(size.width() - mantissaBits));
    return new Reading(
        never(size),
        never(size),
        never(size),
        concat(field.any(), size.low(mantissaBits)),
        mux(field.any(), field.subtract(1), 0),
        1 - bias - mantissaBits);
  }

  /** An operand of any role. */
  public static Reading of(Operand operand, Signal code) {
    return switch (operand.role()) {
      case NUMBER, FLOAT_SCALE -> of(operand.format(), code);
      case POWER_SCALE -> of(ScaleFormat.E8M0, code);
      case SHIFT ->
          new Reading(
              never(code),
              never(code),
              never(code),
              never(code).not(),
              wide(code.not()),
              1 - (1 << code.width()));
    };
  }

  /**
   * The sum of terms that have one exponent, each laid out whole in fixed point.
   *
   * @param mostShift the greatest of any finite term
   */
  public static Reading sum(List<Reading> terms, int mostShift) {
    Reading first = terms.get(0);
    int bits = first.significand.width() + mostShift + Shape.bitsFor(terms.size() - 1L);
    return sum(
        terms,
        terms.stream().map(Reading::shift).toList(),
        bits,
        wide(never(first.shift)),
        first.exponent);
  }

  /**
   * The sum, as far as any result of up to so many bits can tell. A term that lies far below the
   * other's last bit, and below any step of such a result, is first brought nearer.
   */
  public Reading plus(Reading other, int precision) {
    int base = Math.min(exponent, other.exponent);
    Signal own = shift.add((long) exponent - base);
    Signal theirs = other.shift.add((long) other.exponent - base);
    Signal higher = own.ge(theirs).and(significand.any()).or(other.significand.eq(0));
    int ownMost = other.significand.width() + precision + SPARE_BITS;
    int theirMost = significand.width() + precision + SPARE_BITS;
    Signal up = mux(higher.and(own.ge(theirs)), atMost(own.subtract(theirs), ownMost), 0);
    Signal theirsUp = mux(higher.or(own.ge(theirs)), 0, atMost(theirs.subtract(own), theirMost));
    return sum(
            List.of(this, other),
            List.of(up, theirsUp),
            significand.width() + ownMost + 1,
            mux(higher, own.subtract(up), theirs.subtract(theirsUp)),
            base)
        .narrowed();
  }

  private static Signal atMost(Signal distance, int most) {
    return mux(distance.gt(most), most, distance);
  }

  /** IEEE 754, section 6, given how far left each term lies of the sum's last bit. */
  private static Reading sum(
      List<Reading> terms, List<Signal> places, int bits, Signal shift, int exponent) {
    Function<Function<Reading, Signal>, Signal> each =
        part -> concat(terms.stream().map(part).toList());
    Signal total = shift.low(0).extend(bits + 1);
    for (int i = 0; i < terms.size(); i++) {
      Signal size = terms.get(i).significand.extend(bits + 1).shiftLeft(places.get(i));
      total = mux(terms.get(i).negative, total.subtract(size), total.add(size));
    }
    Signal up = each.apply(term -> term.infinite.and(term.negative.not())).any();
    Signal down = each.apply(term -> term.infinite.and(term.negative)).any();
    Signal nan = each.apply(Reading::nan).any().or(up.and(down));
    Signal negative = mux(up.or(down), down, total.msb().or(each.apply(Reading::negative).all()));
    return new Reading(
        negative.and(nan.not()),
        up.or(down),
        nan,
        mux(total.msb(), total.negate(), total).low(bits),
        shift,
        exponent);
  }

  /** With few enough bits for a key. The last is the OR of all from there down. */
  private Reading narrowed() {
    Signal size = significand;
    Signal places = shift;
    for (int step = Integer.highestOneBit(Math.max(0, size.width() - SUM_BITS));
        step > 0;
        step /= 2) {
      Signal longer = size.shiftRight(SUM_BITS + step - 1).any();
      size = mux(longer, size.shiftRight(step).or(size.low(step).any().extend(size.width())), size);
      size = size.low(Math.min(size.width(), SUM_BITS + step - 1));
      places = mux(longer, places.add(step), places);
    }
    return new Reading(negative, infinite, nan, size, places, exponent);
  }

  /** Without its power of two. */
  public Reading unshifted() {
    return new Reading(negative, infinite, nan, significand, wide(never(shift)), 0);
  }

  /** Times the power of two of another. */
  public Reading shiftedAs(Reading other) {
    return new Reading(
        negative, infinite, nan, significand, shift.add(other.shift), exponent + other.exponent);
  }

  private static Signal never(Signal any) {
    return any.low(0).any();
  }

  private static Signal wide(Signal shift) {
    return shift.extend(SHIFT_BITS);
  }

  public Reading times(Reading factor) {
    return new Reading(
        negative.xor(factor.negative),
        infinite.or(factor.infinite),
        nan.or(factor.nan).or(infinite.and(factor.isZero())).or(factor.infinite.and(isZero())),
        significand.multiply(factor.significand),
        shift.add(factor.shift),
        exponent + factor.exponent);
  }

  /** By a positive number of few bits. */
  public Reading times(double factor) {
    int zeros =
        Long.numberOfTrailingZeros((long) Math.scalb(factor, 52 - Math.getExponent(factor)));
    int last = Math.getExponent(factor) - 52 + zeros;
    return new Reading(
        negative,
        infinite,
        nan,
        significand.multiply((long) Math.scalb(factor, -last)),
        shift,
        exponent + last);
  }

  public Reading abs() {
    return new Reading(never(negative), infinite, nan, significand, shift, exponent);
  }

  private Signal isZero() {
    return isFinite().and(significand.eq(0));
  }

  public Signal isFinite() {
    return infinite.or(nan).not();
  }

  /** The size as a normalised exponent and mantissa, which compare as sizes do. */
  public Signal key() {
    Signal bits = significand.extend(KEY_MANTISSA_BITS);
    Signal key = concat(shift, bits).constant(0);
    for (int lead = 0; lead < significand.width(); lead++) {
      Signal normalised =
          concat(
              shift.add((long) EXPONENT_OF_ONE + exponent + lead),
              bits.shiftLeft(KEY_MANTISSA_BITS - lead));
      key = mux(bits.bit(lead), normalised, key);
    }
    return key;
  }
}
