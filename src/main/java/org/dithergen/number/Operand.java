package org.dithergen.number;

import java.util.Optional;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * One input of an {@link Arithmetic}.
 *
 * @param format of its codes; for a power of two, of the exponent's
 * @param meaning a sentence for the port's comment, which starts after "The" or "Lane 0's"
 */
public record Operand(String name, Role role, NumberFormat format, String meaning) {
  /** What an operand's code stands for. */
  public enum Role {
    NUMBER,
    /** A scale of {@link ScaleFormat#E8M0}. */
    POWER_SCALE,
    /** A scale of {@link ScaleFormat#E4M3}. */
    FLOAT_SCALE,
    /** The factor 2^-code. */
    SHIFT
  }

  static Operand number(String name, NumberFormat format, String meaning) {
    return new Operand(name, Role.NUMBER, format, meaning);
  }

  static Operand scale(String name, ScaleFormat format, String meaning) {
    return switch (format) {
      case E8M0 ->
          new Operand(name, Role.POWER_SCALE, FixedFormat.unsigned(format.bits()), meaning);
      case E4M3 -> new Operand(name, Role.FLOAT_SCALE, FloatFormat.E4M3, meaning);
    };
  }

  /** Its format, if it is a scale. All lanes share a scale. */
  public Optional<ScaleFormat> scale() {
    return switch (role) {
      case NUMBER, SHIFT -> Optional.empty();
      case POWER_SCALE -> Optional.of(ScaleFormat.E8M0);
      case FLOAT_SCALE -> Optional.of(ScaleFormat.E4M3);
    };
  }

  /** Every finite value is a multiple of 2 to this power. */
  int leastExponent() {
    return switch (role) {
      case NUMBER, FLOAT_SCALE -> Math.getExponent(format.step(0));
      case POWER_SCALE -> ScaleFormat.E8M0.leastExponent();
      case SHIFT -> 1 - (1 << format.bits());
    };
  }

  /** No finite size is above 2 to this power. */
  int greatestExponent() {
    return switch (role) {
      case NUMBER, FLOAT_SCALE -> Math.getExponent(format.largest()) + 1;
      case POWER_SCALE -> ScaleFormat.BIAS;
      case SHIFT -> 0;
    };
  }

  /** The most bits that it adds to a product's significand. */
  int precision() {
    return switch (role) {
      case NUMBER, FLOAT_SCALE -> format.precision();
      case POWER_SCALE, SHIFT -> 0;
    };
  }
}
