package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.Internal;

/**
 * The parameters of a maker of OCP Microscaling blocks: 32 elements and a scale 2^(code - 127).
 *
 * @param elements how each sample is rounded once it is scaled. It always saturates, its lanes
 *     divide 32, and its results are e4m3, e5m2, e2m3, e3m2 or e2m1
 * @param rule how the scale is chosen
 */
public record MxSpec(ConverterSpec elements, ScaleRule rule) {
  /** The elements of a block. */
  public static final int BLOCK = 32;

  /** The code of the scale 1. */
  public static final int SCALE_BIAS = 127;

  /** The code of the scale NaN, which a block with an infinity or a NaN gets. */
  public static final int SCALE_NAN = 255;

  /** The width of a scale's code. */
  @Internal public static final int SCALE_BITS = 8;

  private static final List<FloatFormat> ELEMENTS =
      List.of(
          FloatFormat.E4M3, FloatFormat.E5M2, FloatFormat.E2M3, FloatFormat.E3M2, FloatFormat.E2M1);

  /** Refuses what Microscaling does not have. */
  public MxSpec {
    requireNonNull(rule);
    if (!ELEMENTS.contains(elements.to())) {
      throw new SpecException(
          "%s is not an element format of MX; choose --to from %s"
              .formatted(elements.to(), StringUtils.join(ELEMENTS, ", ")));
    }
    int lanes = elements.plan().lanes();
    if (BLOCK % lanes != 0) {
      throw new SpecException(
          "the lanes must divide an MX block of 32, and "
              + lanes
              + " does not; choose 1, 2, 4, 8, 16 or 32");
    }
    elements = elements.withSaturation(true);
  }

  /** Returns what a scale's code stands for. */
  public static double scale(int code) {
    return Limits.operand(code, SCALE_BITS, false) == SCALE_NAN
        ? Double.NaN
        : FloatFormat.powerOfTwo(code - SCALE_BIAS);
  }

  /** How its beats are rounded. A scale can leave any sample with a fraction of any length. */
  @Internal
  public RoundingPlan plan() {
    return elements.plan().withFractionBits(Double.MAX_EXPONENT);
  }

  /** How many beats make a block. */
  @Internal
  public int beats() {
    return BLOCK / elements.plan().lanes();
  }
}
