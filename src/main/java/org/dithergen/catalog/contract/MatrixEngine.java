package org.dithergen.catalog.contract;

import org.dithergen.spec.MatmulSpec;

/** What it takes to run whole matrices through a block. */
public interface MatrixEngine {
  MatmulSpec spec();

  /** The code of the quantiser's top, 2^k - 1. */
  long fullScale();

  /**
   * One left row.
   *
   * @param right a right matrix to send first, as q rows; empty for none
   * @param last whether another right matrix comes next
   */
  Operation operation(long[][] right, long[] row, boolean last, boolean typical);

  /** The row of sums in an operation's outputs. */
  long[] sums(long[] outputs);
}
