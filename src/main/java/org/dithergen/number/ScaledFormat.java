package org.dithergen.number;

import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.support.Words;

/** The formats whose elements share scales, by their usual names. */
public enum ScaledFormat {
  MXFP8(FloatFormat.E4M3),
  MXFP8_E5M2(FloatFormat.E5M2),
  MXFP6(FloatFormat.E3M2),
  MXFP6_E2M3(FloatFormat.E2M3),
  MXFP4(FloatFormat.E2M1),
  MXINT8(FixedFormat.of(8, true, 6)),
  NVFP4(FloatFormat.E2M1);

  /** The formats are immutable. */
  @SuppressWarnings("ImmutableEnumChecker")
  private final NumberFormat elements;

  ScaledFormat(NumberFormat elements) {
    this.elements = elements;
  }

  /** The MX format whose elements have the codes of this one. */
  public static Optional<ScaledFormat> mxOf(NumberFormat codes) {
    return Stream.of(values())
        .filter(format -> format != NVFP4 && format.codes().equals(codes))
        .findFirst();
  }

  /** The elements' format as users name it. For MXINT8 that leaves out the factor 2^-6. */
  public NumberFormat codes() {
    return elements.either(floating -> floating, fixed -> FixedFormat.signed(fixed.bits()));
  }

  public NumberFormat elements() {
    return elements;
  }

  public ScaleFormat scale() {
    return this == NVFP4 ? ScaleFormat.E4M3 : ScaleFormat.E8M0;
  }

  /** The elements of a scale group. */
  public int size() {
    return this == NVFP4 ? 16 : 32;
  }

  @Override
  public String toString() {
    return Words.of(this);
  }
}
