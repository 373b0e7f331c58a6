package org.dithergen.number;

import java.util.stream.IntStream;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Limits;
import org.dithergen.spec.ScaleRule;

/** The formats of a scale. */
public enum ScaleFormat {
  /** That of OCP Microscaling: a power of two, as an exponent with a bias. All ones is NaN. */
  E8M0,
  /** That of NVFP4: the floating-point format of this name. */
  E4M3;

  /** The code of the scale 1 in {@link #E8M0}. */
  public static final int BIAS = 127;

  private static final double[] OF_E4M3 =
      IntStream.range(0, 1 << Byte.SIZE).mapToDouble(FloatFormat.E4M3::decode).toArray();

  public int bits() {
    return Byte.SIZE;
  }

  /** The code of NaN. Those below it are all the scales from the least up. */
  public int nan() {
    return switch (this) {
      case E8M0 -> 0xff;
      case E4M3 -> 0x7f;
    };
  }

  public double decode(long code) {
    int index = (int) Limits.operand(code, bits(), false);
    return switch (this) {
      case E8M0 -> index == nan() ? Double.NaN : FloatFormat.powerOfTwo(index - BIAS);
      case E4M3 -> OF_E4M3[index];
    };
  }

  /** The exponent of the least scale above 0. */
  public int leastExponent() {
    return Math.getExponent(decode(this == E8M0 ? 0 : 1));
  }

  /** The rule of its own standard, which may clip. */
  public ScaleRule standardRule() {
    return switch (this) {
      case E8M0 -> ScaleRule.OCP;
      case E4M3 -> ScaleRule.NEAREST;
    };
  }
}
