package org.dithergen.model;

import java.util.List;
import org.dithergen.number.Destination;
import org.dithergen.number.Exact;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StochasticMode;

/** What a {@code Floating} stands for, in exact arithmetic, and the codes that it rounds to. */
public final class FloatingModel {
  private final Exact value;

  private FloatingModel(Exact value) {
    this.value = value;
  }

  /** Returns the number that a code of this format stands for. */
  public static FloatingModel of(FloatFormat format, long code) {
    return new FloatingModel(Codes.decode(format, code));
  }

  /** Returns it with the other sign. */
  public FloatingModel negate() {
    return new FloatingModel(value.negated());
  }

  /** Returns the exact sum. */
  public FloatingModel add(FloatingModel other) {
    return new FloatingModel(Exact.sum(List.of(value, other.value)));
  }

  /** Returns the exact difference. */
  public FloatingModel subtract(FloatingModel other) {
    return add(other.negate());
  }

  /** Returns the exact product. */
  public FloatingModel multiply(FloatingModel other) {
    return new FloatingModel(value.times(other.value));
  }

  /** Returns the code that it rounds to in a scheme with no random bits. */
  public long round(FloatFormat to, Rounding scheme) {
    if (scheme.isRandom()) {
      throw new SpecException(
          "this scheme needs random bits; give round() a word and its width in its place");
    }
    return round(to, scheme, 0, 1);
  }

  /** The same for stochastic rounding, given a random word of 1..32 bits. */
  public long round(FloatFormat to, long random, int randomBits) {
    Limits.require("random-bits", randomBits, 1, Decision.MOST_RANDOM_BITS);
    return round(to, Rounding.STOCHASTIC, Limits.operand(random, randomBits, false), randomBits);
  }

  private long round(FloatFormat to, Rounding scheme, long random, int bits) {
    Decision decision = Decision.of(scheme, Order.STRIDE, bits, bits, StochasticMode.C, 1, 1);
    Rounded.Choice choice =
        new RoundingRules(decision).at(0, new DrawGroup(0, 0, new Nesting(decision)), random);
    return Codes.encode(
        to, Rounded.of(new Sample(value), new Destination(to, false), scheme, choice).value());
  }
}
