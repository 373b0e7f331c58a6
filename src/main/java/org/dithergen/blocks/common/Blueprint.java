package org.dithergen.blocks.common;

import java.util.List;
import org.dithergen.hdl.Module;
import org.dithergen.random.Generator;

/**
 * A block's hardware, with the facts about it that a datasheet states and that verification checks.
 *
 * @param latency cycles from an operation's first input beat to its first output beat
 * @param interval cycles from one operation to the next when nothing stalls
 */
public record Blueprint(Module module, int latency, int interval, List<Draw> draws) {
  /**
   * One stream of random bits. With an entropy port, bits lsb..lsb+bits-1 are read in each of
   * {@code cycles} cycles, from {@code firstCycle} after the operation's first input beat on.
   *
   * @param perCycle how many draws a cycle has; on a port they lie side by side, the first lowest
   * @param lfsrBits the least degree of its generators
   * @param fallsBackOnSeed whether the low bits of SEED stand in for a first draw of zeros
   */
  public record Draw(
      String stream,
      Generator.Rate rate,
      int lsb,
      int bits,
      int firstCycle,
      int cycles,
      int perCycle,
      int lfsrBits,
      boolean fallsBackOnSeed) {}
}
