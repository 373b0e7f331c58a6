package org.dithergen.catalog.contract;

/**
 * The model and the exact arithmetic of a block whose lanes each turn a sample into a result, for
 * whole arrays of beats. It gives what the block's {@link Calculation} gives, several times faster.
 */
public interface InBulk {
  /** The next results, each in its sample's place. */
  void answer(long[] samples, long[] results);

  /** The exact values, and the means and variances of the results, all in steps. */
  void expect(long[] samples, double[] exact, double[] means, double[] variances);
}
