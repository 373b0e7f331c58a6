package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import org.dithergen.Internal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.ScaledFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;

/**
 * The parameters of a maker of OCP Microscaling blocks: 32 elements and a scale 2^(code - 127).
 *
 * @param elements how each sample is rounded once it is scaled. It always saturates, its lanes
 *     divide 32, and its results are e4m3, e5m2, e2m3, e3m2, e2m1 or int8. An element of int8
 *     stands for its code times 2^-6
 * @param rule how the scale is chosen
 */
public record MxSpec(ConverterSpec elements, ScaleRule rule) {
  /** The elements of a block. */
  public static final int BLOCK = 32;

  /** The code of the scale 1. */
  public static final int SCALE_BIAS = 127;

  /** The code of the scale NaN, which a block with an infinity or a NaN gets. */
  public static final int SCALE_NAN = 255;

  /** Refuses what Microscaling does not have. */
  public MxSpec {
    conversion(elements, requireNonNull(rule));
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
    Conversion given = elements.asGiven();
    NumberFormat to = given.to().format();
    ScaledFormat format =
        ScaledFormat.mxOf(to)
            .orElseThrow(
                () ->
                    new SpecException(
                        to
                            + " is not an element format of MX; choose --to from e4m3, e5m2, e2m3, e3m2, e2m1, int8"));
    return given.scaled(new Scaling(BLOCK, format.scale(), rule), format.elements());
  }
}
