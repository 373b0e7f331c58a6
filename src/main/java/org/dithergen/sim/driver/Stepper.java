package org.dithergen.sim.driver;

import java.util.BitSet;
import java.util.Set;
import org.dithergen.hdl.Check;

/** A simulator that advances one cycle at a call. */
public interface Stepper extends AutoCloseable {
  String description();

  /**
   * Applies the input words, stores the settled outputs beside them, and gives one rising edge.
   *
   * @param dump whether the waveform should show this cycle
   * @param unknown gains the index of each port that holds X or Z
   */
  void step(long[] pins, ResetLevel reset, boolean dump, BitSet unknown);

  Set<Check> covered();

  String log();

  @Override
  void close();
}
