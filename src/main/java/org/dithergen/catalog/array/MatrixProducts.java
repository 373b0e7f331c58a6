package org.dithergen.catalog.array;

import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.RoundingJob;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.model.MatmulModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.random.Generator;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.support.MappedIterator;

/**
 * The behaviour of a matrix engine. An operation is a left row, after a right matrix if one is due.
 */
public record MatrixProducts(MatmulSpec spec) implements Behaviour {
  private static final int MOST_ROWS = 12;

  Protocol protocol() {
    long largest = (long) spec.inner() * spec.levels() * spec.levels();
    PortFormat sum =
        FixedPoint.range(
            spec.hasSignedSums() ? -largest : 0, largest, (double) spec.levels() * spec.levels());
    return Protocol.inTurns(
        PortStream.handshake("right", Field.number("right", element(spec.rightZero()))),
        PortStream.handshake(
            "left", Field.number("left", element(spec.leftZero())), Field.last("left_last")),
        new Protocol.Turns(spec.inner() * spec.columns(), spec.inner(), "left_last"),
        PortStream.handshake("out", Field.number("result", sum), Field.last("out_last")));
  }

  private PortFormat element(int zero) {
    double origin = spec.signed() ? -1 : (double) -zero / spec.levels();
    double span = spec.signed() ? 2 : 1;
    return new FixedPoint(
        0, (1L << spec.width()) - 1, origin, fullScale() / span, origin + span, spec.inner());
  }

  @Override
  public List<Operation> example() {
    long[][] right = new long[spec.inner()][spec.columns()];
    long[] row = new long[spec.inner()];
    for (int j = 0; j < row.length; j++) {
      int term = j;
      Arrays.setAll(right[j], column -> plain(term + 4 * column));
      row[j] = plain(2 * j + 1);
    }
    return List.of(operation(right, row, false, true));
  }

  private long plain(int n) {
    return Math.round(fullScale() * Behaviour.plainShare(n));
  }

  /** The row of sums in an operation's outputs. */
  public long[] sums(long[] outputs) {
    return everyOther(outputs);
  }

  /** The code of the quantiser's top, 2^k - 1. */
  public long fullScale() {
    return (long) spec.levels() << (spec.width() - spec.bits());
  }

  /**
   * One left row.
   *
   * @param right a right matrix to send first, as q rows; empty for none
   * @param last whether another right matrix comes next
   */
  public Operation operation(long[][] right, long[] row, boolean last, boolean typical) {
    long[] columns = new long[right.length * spec.columns()];
    Arrays.setAll(columns, i -> right[i % spec.inner()][i / spec.inner()]);
    long[] beats = new long[2 * row.length];
    for (int j = 0; j < row.length; j++) {
      beats[2 * j] = row[j];
    }
    beats[beats.length - 1] = last ? 1 : 0;
    return new Operation(spec.columns(), typical, columns, beats);
  }

  /** A right matrix, and then these left rows. */
  public Iterator<Operation> operations(long[][] right, Iterator<long[]> left) {
    AtomicBoolean sent = new AtomicBoolean();
    return MappedIterator.of(
        left, row -> operation(sent.getAndSet(true) ? new long[0][] : right, row, false, false));
  }

  private static long[] everyOther(long[] beats) {
    long[] values = new long[beats.length / 2];
    for (int i = 0; i < values.length; i++) {
      values[i] = beats[2 * i];
    }
    return values;
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    PortFormat element = element(0);
    return new Stimulus() {
      private int matrices;
      private int rows;

      @Override
      public Operation get() {
        long[][] right = {};
        if (rows == 0) {
          rows = random.nextInt(1, (int) Math.min(MOST_ROWS, count / 4 + 1) + 1);
          matrices++;
          right =
              Stream.generate(() -> elements(spec.columns()))
                  .limit(spec.inner())
                  .toArray(long[][]::new);
        }
        Operation operation =
            operation(right, elements(spec.inner()), --rows == 0, matrices % 2 == 1);
        // Only the last element's left_last may count.
        IntStream.range(0, spec.inner() - 1)
            .forEach(j -> operation.input(1)[2 * j + 1] = random.nextInt(2));
        return operation;
      }

      /** Uniform, largest, uniform, awkward and so on, matrix by matrix. */
      private long[] elements(int length) {
        LongSupplier next =
            matrices % 2 == 1
                ? () -> random.nextLong(fullScale() + 1)
                : matrices % 8 == 2 ? element::largestCode : () -> element.awkward(random);
        return LongStream.generate(next).limit(length).toArray();
      }
    };
  }

  @Override
  public long pause(Operation operation, Blueprint timing) {
    int elements = operation.input(0).length;
    return spec.lanes()
        + (elements == 0 ? 0 : elements + 2L * timing.interval() + timing.latency());
  }

  @Override
  public boolean drawsAfresh(Operation operation, long index) {
    return !spec.variant().roundsRightOnce() || operation.input(0).length > 0;
  }

  /** A row draws for each of its sums, and a right matrix for each of its columns. */
  @Override
  public double draws(Generator.Rate rate, Blueprint timing) {
    return (double) spec.columns() * (rate == Generator.Rate.PULSE ? spec.inner() : 1);
  }

  /** A right matrix waits for the two rows that may be stored. */
  @Override
  public int longestWait(int latency, int interval) {
    return latency + 2 * interval;
  }

  @Override
  public Optional<RoundingJob> roundingJob() {
    return Optional.of(new RoundingJob.OfMatrices(spec));
  }

  @Override
  public boolean queues() {
    return true;
  }

  @Override
  public Reference reference(RandomSupply supply) {
    int inner = spec.inner();
    return new Reference() {
      private MatmulModel golden = new MatmulModel(spec);
      private long[] columns = {};
      private boolean prepared;

      @Override
      public boolean goesOnWith(RandomSupply other) {
        golden = golden.drawingFrom(other);
        return true;
      }

      @Override
      public void prepare(Operation operation) {
        if (!prepared && operation.input(0).length > 0) {
          columns = operation.input(0);
          golden.load(
              IntStream.range(0, inner)
                  .mapToObj(
                      j ->
                          IntStream.range(0, spec.columns())
                              .mapToLong(c -> columns[c * inner + j])
                              .toArray())
                  .toArray(long[][]::new));
        }
        prepared = true;
      }

      @Override
      public long[] answer(Operation operation) {
        prepare(operation);
        prepared = false;
        long[] sums = golden.multiply(everyOther(operation.input(1)));
        long[] beats = new long[2 * sums.length];
        IntStream.range(0, sums.length).forEach(c -> beats[2 * c] = sums[c]);
        beats[beats.length - 1] = 1;
        return beats;
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        for (int column = 0; column < spec.columns(); column++) {
          double exact = 0;
          for (int j = 0; j < inner; j++) {
            exact +=
                level(operation.input(1)[2 * j], spec.leftZero())
                    * level(columns[column * inner + j], spec.rightZero());
          }
          results.add(2 * column, (double) outputs[2 * column], exact);
        }
      }
    };
  }

  /** An element above the quantiser's top counts as the top. */
  private double level(long element, int zero) {
    double value = (double) Math.min(element, fullScale()) / (1L << (spec.width() - spec.bits()));
    return spec.signed() ? 2 * value - spec.levels() : value - zero;
  }
}
