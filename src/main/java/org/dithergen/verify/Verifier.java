package org.dithergen.verify;

import java.nio.file.Path;
import org.dithergen.text.Table;

/** Simulations that are ready to run. */
public interface Verifier {
  /** What a run that passed has seen. */
  interface Passed {
    long operations();

    Table table();
  }

  /** Has Verilator write the counts of each run into this folder. */
  Verifier coverage(Path folder);

  /** Shares the operations among so many simulators, if they can be. */
  default Verifier jobs(int count) {
    return this;
  }

  /**
   * Runs everything.
   *
   * @throws Disagreement at the first fault
   */
  Passed run();

  /**
   * Repeats the run that failed, with a waveform around the failure, and says whether it failed
   * again.
   */
  boolean replay(Disagreement failure, Path waveform);
}
