package org.dithergen.number;

import java.util.Optional;
import org.dithergen.spec.NumberFormat;

/** How numbers are stored: each by itself, or as the elements of a scaled format. */
public record Encoding(NumberFormat elements, Optional<ScaledFormat> scaled) {
  public static Encoding of(NumberFormat format) {
    return new Encoding(format, Optional.empty());
  }

  public static Encoding of(ScaledFormat format) {
    return new Encoding(format.elements(), Optional.of(format));
  }

  @Override
  public String toString() {
    return scaled.map(ScaledFormat::toString).orElseGet(elements::toString);
  }
}
