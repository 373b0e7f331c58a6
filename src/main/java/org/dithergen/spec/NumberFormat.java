package org.dithergen.spec;

import java.util.function.Function;
import org.dithergen.Internal;

/** How the codes on a port stand for numbers: in floating point, or as integers. */
public sealed interface NumberFormat permits FloatFormat, FixedFormat {
  /** Returns the width of a code. */
  int bits();

  /** Returns the largest finite number, or the {@code double} nearest to it. */
  double largest();

  /** Returns what a code stands for, or the {@code double} nearest to that. */
  double decode(long code);

  /** Returns the code nearest to a number, with ties to even. */
  long encode(double value);

  /** The distance from the number at or below a finite value's size to the next one up. */
  @Internal
  double step(double value);

  /** The most bits that a number has, from its leading 1 on. */
  @Internal
  int precision();

  /** Whether there is a code here for all that the other format has one for, -0 aside. */
  @Internal
  boolean holds(NumberFormat other);

  /** Does the one or the other, as this format's kind asks. */
  @Internal
  <T> T either(Function<FloatFormat, T> floating, Function<FixedFormat, T> fixed);
}
