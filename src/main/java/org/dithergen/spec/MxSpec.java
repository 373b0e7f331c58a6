package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.Internal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;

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

  private static final List<FloatFormat> ELEMENTS =
      List.of(
          FloatFormat.E4M3, FloatFormat.E5M2, FloatFormat.E2M3, FloatFormat.E3M2, FloatFormat.E2M1);

  /** Refuses what Microscaling does not have. */
  public MxSpec {
    requireNonNull(rule);
    NumberFormat to = conversion(elements, rule).to().format();
    if (ELEMENTS.stream().noneMatch(to::equals)) {
      throw new SpecException(
          "%s is not an element format of MX; choose --to from %s"
              .formatted(to, StringUtils.join(ELEMENTS, ", ")));
    }
    elements = elements.withSaturation(true);
  }

  /** Returns what a scale's code stands for. */
  public static double scale(int code) {
    return ScaleFormat.E8M0.decode(code);
  }

  /** What the hardware and the model are made from. */
  @Internal
  public Conversion conversion() {
    return conversion(elements, rule);
  }

  private static Conversion conversion(ConverterSpec elements, ScaleRule rule) {
    return elements.asGiven().scaled(new Scaling(BLOCK, ScaleFormat.E8M0, rule));
  }
}
