package org.dithergen.data.media;

import java.util.function.IntUnaryOperator;

/** Pixels row by row, each with one sample or with red, green and blue, of up to 16 bits. */
public final class Picture {
  public final int columns;
  public final int rows;
  public final int colours;
  public final int bits;
  private final char[] samples;

  /** Given each sample by its place. */
  public Picture(int columns, int rows, int colours, int bits, IntUnaryOperator sample) {
    this.columns = columns;
    this.rows = rows;
    this.colours = colours;
    this.bits = bits;
    samples = new char[columns * rows * colours];
    for (int place = 0; place < samples.length; place++) {
      samples[place] = (char) sample.applyAsInt(place);
    }
  }

  public int pixels() {
    return columns * rows;
  }

  public int sample(int place) {
    return samples[place];
  }

  /**
   * In another depth. Black and white stay so. Fewer bits are the top ones, which undoes every
   * usual way of widening them.
   */
  public Picture inBits(int count) {
    double gain = ((1 << count) - 1.0) / ((1 << bits) - 1);
    return count == bits
        ? this
        : new Picture(
            columns,
            rows,
            colours,
            count,
            place ->
                count < bits
                    ? samples[place] >> (bits - count)
                    : (int) Math.round(gain * samples[place]));
  }

  /** One of the same size. */
  public Picture with(int depth, IntUnaryOperator sample) {
    return new Picture(columns, rows, colours, depth, sample);
  }
}
