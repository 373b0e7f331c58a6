package org.dithergen.sim;

import java.util.Set;
import org.dithergen.hdl.Check;

/** A simulator that advances one cycle at a call. */
interface Stepper extends AutoCloseable {
  /** What {@link #step} returns when every output is 0 or 1. */
  int ALL_KNOWN = -1;

  String description();

  /**
   * Applies the input words, stores the settled outputs beside them, and gives one rising edge.
   *
   * @param dump whether the waveform should show this cycle
   * @return the index of a port that holds X or Z, or {@link #ALL_KNOWN}
   */
  int step(long[] pins, boolean reset, boolean dump);

  Set<Check> covered();

  String log();

  @Override
  void close();
}
