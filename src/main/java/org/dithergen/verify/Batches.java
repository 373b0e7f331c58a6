package org.dithergen.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Traffic;

/** The operations of a long run, in batches that each have their own kind of stalls. */
final class Batches {

  /** The fewest operations of a batch. */
  static final int LEAST = 4;

  private static final int MOST_CYCLES = 1 << 17;
  private static final int MOST_OPERATIONS = 1 << 13;

  private final DesignUnderTest dut;
  private final Stimulus stimulus;
  private final long count;
  private final LongSupplier lastWanted;
  final int size;

  /** One batch, with its traffic. */
  record Batch(int number, List<Operation> operations, Episode.Stalls stalls, long linger) {}

  /** Given the number of the batch after which to stop early, which may change meanwhile. */
  Batches(DesignUnderTest dut, Stimulus stimulus, long count, LongSupplier lastWanted) {
    this.dut = dut;
    this.stimulus = stimulus;
    this.count = count;
    this.lastWanted = lastWanted;
    size = (int) Math.min(largest(dut), Math.max(LEAST, count / Traffic.ALL.size()));
  }

  void forEach(Consumer<Batch> play) {
    int number = 0;
    for (long left = count; left > 0 && number <= lastWanted.getAsLong(); left -= size, number++) {
      play.accept(
          new Batch(
              number,
              take(stimulus, Math.min(size, left)),
              stalls(dut, number),
              left <= size ? linger(dut) : 0));
    }
  }

  /** How long to watch for results that are not due. */
  static long linger(DesignUnderTest dut) {
    return (long) dut.usualLatency() + dut.usualInterval() + 16;
  }

  /**
   * The traffic with this number, whose slow sides may pause for longer than an operation takes.
   */
  static Episode.Stalls stalls(DesignUnderTest dut, int number) {
    int slowBits = Shape.bitsFor((long) dut.usualLatency() + dut.usualInterval()) + 2;
    return Traffic.numbered(number).stalls(slowBits, slowBits);
  }

  static List<Operation> take(Stimulus stimulus, long count) {
    List<Operation> operations = new ArrayList<>((int) count);
    while (operations.size() < count) {
      operations.add(stimulus.get());
    }
    return operations;
  }

  /** How many operations make a batch that keeps the simulator busy and memory flat. */
  static int largest(DesignUnderTest dut) {
    int ports =
        dut.design().protocol().streams().stream().mapToInt(stream -> stream.fields().size()).sum();
    return Math.max(
        1, Math.min(MOST_OPERATIONS * 4 / Math.max(4, ports), MOST_CYCLES / dut.usualInterval()));
  }
}
