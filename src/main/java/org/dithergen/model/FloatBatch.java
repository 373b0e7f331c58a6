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

  /** The samples over their scales, as far as floats can hold them. */
  final float[] scaled;

  /**
   * What {@link StepGrid} takes each apart into: the rest has its fraction, and is then rounded.
   */
  final float[] units;

  final float[] evens;
  final long[] exact;
  final long[] rounded;

  /** What each sample is divided by, where that is no power of two. */
  final double[] divisors;

  /** Room for the steps between. */
  final double[] quotients;

  final float[] floats;

  /** Makes room for so many samples. */
  public FloatBatch(int capacity) {
    values = new float[capacity];
    results = new float[capacity];
    scales = new int[capacity];
    scaled = new float[capacity];
    units = new float[capacity];
    evens = new float[capacity];
    exact = new long[capacity];
    rounded = new long[capacity];
    divisors = new double[capacity];
    quotients = new double[capacity];
    floats = new float[capacity];
  }
}
