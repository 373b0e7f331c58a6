package org.dithergen.catalog.signal;

import java.util.stream.Stream;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;

/** What --shaping takes: an order, or the filter that is fitted to hearing. */
public enum NoiseShape {
  FLAT,
  FIRST,
  SECOND,
  THIRD,
  FOURTH,
  HEARING;

  static NoiseShape parse(String text) {
    return Stream.of(values())
        .filter(shape -> shape.spelling().equalsIgnoreCase(text))
        .findFirst()
        .orElseThrow(
            () ->
                new SpecException(
                    "shaping must be an order of 0..4, or hearing, not " + Spelling.quoted(text)));
  }

  String spelling() {
    return this == HEARING ? Words.of(this) : String.valueOf(order());
  }

  // The constants stand in the order of their orders.
  @SuppressWarnings("EnumOrdinal")
  int order() {
    return ordinal();
  }
}
