package org.dithergen.number;

import java.util.List;
import java.util.Locale;
import org.dithergen.spec.NumberFormat;

/** What a block can report beside a result. Each is an output, named in lower case. */
public enum Flag {
  OVERFLOW("a finite sample was rounded to more than the largest number"),
  UNDERFLOW("the sample lies below the least normal number, and the result is inexact"),
  INEXACT("the result is not the finite sample's value"),
  INVALID("the sample is a signalling NaN, or an infinity or a NaN that the result is not"),
  SATURATED("the rounded sample lay outside the results' range, or is no number");

  private final String meaning;

  Flag(String meaning) {
    this.meaning = meaning;
  }

  /** When it is high. */
  public String meaning() {
    return meaning;
  }

  public String port() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Those of a result in this format. */
  public static List<Flag> of(NumberFormat format) {
    return format.either(
        floating -> List.of(OVERFLOW, UNDERFLOW, INEXACT, INVALID), fixed -> List.of(SATURATED));
  }
}
