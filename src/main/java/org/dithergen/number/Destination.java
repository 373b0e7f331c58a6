package org.dithergen.number;

import org.dithergen.spec.NumberFormat;

/**
 * What a value is rounded to.
 *
 * @param saturates whether overflow and infinity give the largest number. They do in any case where
 *     the format has no other code for them
 */
public record Destination(NumberFormat format, boolean saturates) {
  /** Makes the choice that the format leaves. */
  public Destination {
    saturates |= format.either(floating -> !floating.hasNan(), fixed -> true);
  }
}
