package org.dithergen.model;

import org.dithergen.Internal;

/** The arrays in which {@link FloatKernel} works on some samples. */
@Internal
public final class FloatBatch {
  /** The samples. */
  public final float[] values;

  /** What each is rounded to; in scale groups, before the scale multiplies it. */
  public final float[] results;

  /** The code of each scale group's scale. */
  public final int[] scales;

  /** What each magnitude has over an even number of steps, with its fraction and then rounded. */
  final long[] exact;

  final long[] rounded;

  /** Makes room for so many samples. */
  public FloatBatch(int capacity) {
    values = new float[capacity];
    results = new float[capacity];
    scales = new int[capacity];
    exact = new long[capacity];
    rounded = new long[capacity];
  }
}
