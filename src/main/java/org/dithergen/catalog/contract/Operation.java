package org.dithergen.catalog.contract;

/** One unit of work for a block, as the values that its ports carry, beat after beat. */
public final class Operation {
  private final long[][] inputs;
  private final int outputBeats;
  private final boolean typical;

  /**
   * Describes an operation.
   *
   * @param typical whether its operands are uniform, so that it counts in error statistics
   * @param inputs for each input stream, its beats' values in the order of the ports
   */
  public Operation(int outputBeats, boolean typical, long[]... inputs) {
    this.inputs = inputs;
    this.outputBeats = outputBeats;
    this.typical = typical;
  }

  public long[] input(int stream) {
    return inputs[stream];
  }

  public int outputBeats() {
    return outputBeats;
  }

  public boolean isTypical() {
    return typical;
  }
}
