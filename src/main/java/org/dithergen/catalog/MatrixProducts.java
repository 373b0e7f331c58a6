package org.dithergen.catalog;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.blocks.Matmul;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.model.MatmulModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Generator;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.Tiling;
import org.dithergen.spec.Variant;
import org.dithergen.text.Spelling;

/**
 * The behaviour of a matrix engine. An operation is a left row, after a right matrix if one is due.
 */
public record MatrixProducts(MatmulSpec spec) implements Behaviour {
  private static final int MOST_ROWS = 12;

  static Block.Parts parts(Choices choices) {
    Rounding scheme = choices.get(Parameters.ROUNDING, Rounding.DITHER);
    int bits = choices.given.get(Parameters.BITS).orElse(4);
    int width = choices.get(Parameters.WIDTH, Math.max(1, Math.min(16, bits)) + 12);
    MatmulSpec spec =
        new MatmulSpec(
            scheme,
            width,
            choices.get(Parameters.BITS, Math.min(bits, width)),
            choices.get(Parameters.LENGTH, 16),
            choices.get(Parameters.COLS, 16),
            choices.get(Parameters.VARIANT, Variant.PER_PRODUCT),
            choices.get(Parameters.SIGNED, false),
            choices.get(Parameters.LANES, 1),
            choices.seed(),
            choices.lfsrBits());
    if (choices.entropy() == Entropy.PORT) {
      throw new SpecException(
          "matmul has no entropy port, since stalls decide when it would be read; use --seed");
    }
    Tiling tiling = spec.tiling();
    String notes =
        ("An operation is one left row. Send the right matrix first, column by column; `left_last` with a row's last element asks for a new one."
                + " The lanes work on %s sums at a time, %s terms of each, and %s%% of their cycles make a product while rows keep coming.\n")
            .formatted(
                tiling.across(),
                tiling.along(),
                Spelling.number(
                    100.0
                        * spec.inner()
                        * spec.columns()
                        / spec.lanes()
                        / Math.max(spec.inner(), tiling.rowCycles()),
                    3));
    return new Block.Parts(new Matmul(spec), new MatrixProducts(spec), Bounds.matmul(spec))
        .noting(notes);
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

  private static long[] everyOther(long[] beats) {
    long[] values = new long[beats.length / 2];
    for (int i = 0; i < values.length; i++) {
      values[i] = beats[2 * i];
    }
    return values;
  }

  @Override
  public Supplier<Operation> stimulus(SplittableRandom random, long count) {
    Operand element = Operand.of("left", spec.width(), false, 1, spec.inner());
    return new Supplier<>() {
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
                : matrices % 8 == 2 ? element::largest : () -> element.awkward(random);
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
  public boolean queues() {
    return true;
  }

  @Override
  public Reference reference(RandomSupply supply) {
    MatmulModel golden = new MatmulModel(spec);
    int inner = spec.inner();
    return new Reference() {
      private long[] columns = {};

      @Override
      public long[] answer(Operation operation) {
        if (operation.input(0).length > 0) {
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
            exact += level(operation.input(1)[2 * j]) * level(columns[column * inner + j]);
          }
          results.add((double) outputs[2 * column], exact);
        }
      }
    };
  }

  /** An element above the quantiser's top counts as the top. */
  private double level(long element) {
    double value = (double) Math.min(element, fullScale()) / (1L << (spec.width() - spec.bits()));
    return spec.signed() ? 2 * value - spec.levels() : value;
  }
}
