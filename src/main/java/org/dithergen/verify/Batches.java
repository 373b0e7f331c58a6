package org.dithergen.verify;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.Episode;

/** The operations of a long run, in batches that each have their own kind of stalls. */
final class Batches {
  private static final int LEAST = 8;

  private final DesignUnderTest dut;
  private final Stimulus stimulus;
  private final long count;
  private final LongSupplier lastWanted;
  final int size;

  /** One batch, whose operations are taken from the stimulus before the next one's. */
  record Batch(int number, int count, Stimulus stimulus, Episode.Stalls stalls, long linger) {}

  /** Given the number of the batch after which to stop early, which may change meanwhile. */
  Batches(DesignUnderTest dut, Stimulus stimulus, long count, LongSupplier lastWanted) {
    this.dut = dut;
    this.stimulus = stimulus;
    this.count = count;
    this.lastWanted = lastWanted;
    size = (int) Math.min(Scoreboard.batchSize(dut), Math.max(4, (count + LEAST - 1) / LEAST));
  }

  void forEach(Consumer<Batch> play) {
    int number = 0;
    for (long left = count; left > 0 && number <= lastWanted.getAsLong(); left -= size, number++) {
      play.accept(
          new Batch(
              number,
              (int) Math.min(size, left),
              stimulus,
              stalls(dut, number),
              left <= size ? linger(dut) : 0));
    }
  }

  /** How long to watch for results that are not due. */
  static long linger(DesignUnderTest dut) {
    return (long) dut.latency() + dut.interval() + 16;
  }

  /**
   * Full rate, short stalls, stalls longer than an operation, and those with ready waiting for
   * valid.
   */
  static Episode.Stalls stalls(DesignUnderTest dut, int number) {
    int slowBits = Shape.bitsFor((long) dut.latency() + dut.interval()) + 2;
    return switch (number % 4) {
      case 0 -> Episode.Stalls.NONE;
      case 1 -> new Episode.Stalls(2, slowBits, false);
      case 2 -> new Episode.Stalls(1, 2, false);
      default -> new Episode.Stalls(slowBits, slowBits, true);
    };
  }

  static List<Operation> take(Stimulus stimulus, long count) {
    List<Operation> operations = new ArrayList<>((int) count);
    while (operations.size() < count) {
      operations.add(stimulus.get());
    }
    return operations;
  }
}
