package org.dithergen.sim.driver;

import org.dithergen.sim.icarus.IcarusProgram;

/**
 * What the reset does in a cycle. The bench of {@link IcarusProgram} numbers these in the same
 * order.
 */
public enum ResetLevel {
  IDLE,
  /** It acts for the whole cycle, with its clock edge. */
  HELD,
  /** It acts from 1 ns to 3 ns into the cycle, and so sees no clock edge. */
  PULSED
}
