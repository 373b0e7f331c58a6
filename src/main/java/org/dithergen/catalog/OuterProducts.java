package org.dithergen.catalog;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dithergen.blocks.BinaryCrossbar;
import org.dithergen.blocks.Crossbar;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.model.CrossbarModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Grid;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/**
 * The behaviour of an array that sums outer products. An operation is one pair of vectors.
 *
 * @param gain what a cell gains, ideally, for each unit of X·Y
 */
record OuterProducts(
    Grid grid,
    Operand operand,
    double gain,
    Function<RandomSupply, BiFunction<long[], long[], long[][]>> model)
    implements Behaviour {
  static Block.Parts streams(Choices choices) {
    StreamSpec spec = choices.stream();
    Grid grid = grid(choices);
    OuterProducts behaviour =
        new OuterProducts(
            grid,
            Operand.of("x", spec, Polarity.UNIPOLAR),
            Math.scalb((double) spec.length(), -2 * spec.width()),
            supply -> new CrossbarModel(spec, grid, supply)::multiply);
    return new Block.Parts(
            new Crossbar(spec, grid),
            behaviour,
            Bounds.multiplier(spec, Polarity.UNIPOLAR).times(grid.depth()))
        .noting(behaviour.notes());
  }

  static Block.Parts binary(Choices choices) {
    int width = choices.width();
    Grid grid = grid(choices);
    BinaryCrossbar hardware = new BinaryCrossbar(width, grid);
    OuterProducts behaviour =
        new OuterProducts(
            grid,
            Operand.of("x", width, false, 1, 4),
            1,
            supply ->
                (x, y) ->
                    Arrays.stream(x)
                        .mapToObj(a -> Arrays.stream(y).map(b -> a * b).toArray())
                        .toArray(long[][]::new));
    return new Block.Parts(hardware, behaviour).noting(behaviour.notes());
  }

  private static Grid grid(Choices choices) {
    return new Grid(
        choices.get(Parameters.ROWS, 4),
        choices.get(Parameters.COLS, 4),
        choices.get(Parameters.DEPTH, 16));
  }

  private String notes() {
    return "An operation is one pair of vectors. A sum ends with `in_last`, or after "
        + grid.depth()
        + " pairs; its "
        + grid.rows()
        + " rows then leave one a beat, and no vectors are taken until the last has left.\n";
  }

  @Override
  public Supplier<Operation> stimulus(SplittableRandom random, long count) {
    return new Supplier<>() {
      private int sums;
      private int left;
      private int kind;

      /**
       * The first sums are short, so that even a short run reads some out. Full ones overflow if
       * any can.
       */
      @Override
      public Operation get() {
        if (left == 0) {
          kind = sums++ % 4;
          int longest = (int) Math.max(1, Math.min(grid.depth(), count / 4));
          left = sums == 1 ? 1 : kind == 1 ? longest : random.nextInt(1, longest + 1);
        }
        long[] words = new long[grid.rows() + grid.columns() + 1];
        Arrays.setAll(
            words,
            i ->
                kind == 1
                    ? operand.largest()
                    : kind == 3 ? operand.awkward(random) : operand.uniform(random));
        boolean ends = --left == 0;
        boolean endsItself = kind == 1 && count / 4 >= grid.depth();
        words[words.length - 1] = ends && !endsItself ? 1 : 0;
        return new Operation(ends ? grid.rows() : 0, kind % 2 == 0, words);
      }
    };
  }

  @Override
  public long pause(Operation operation, Blueprint timing) {
    return operation.outputBeats() == 0 ? 0 : (long) timing.latency() + grid.rows();
  }

  @Override
  public int longestWait(int latency, int interval) {
    return latency + interval + grid.rows();
  }

  @Override
  public Reference reference(RandomSupply supply) {
    BiFunction<long[], long[], long[][]> golden = model.apply(supply);
    int stride = grid.columns() + 1;
    return new Reference() {
      private long[] beats = {};
      private double[] exact = {};
      private int vectors;

      @Override
      public long[] answer(Operation operation) {
        if (vectors++ == 0) {
          beats = new long[grid.rows() * stride];
          beats[beats.length - 1] = 1;
          exact = new double[beats.length];
        }
        long[] words = operation.input(0);
        long[] y = Arrays.copyOfRange(words, grid.rows(), words.length - 1);
        long[][] counts = golden.apply(Arrays.copyOf(words, grid.rows()), y);
        for (int row = 0; row < counts.length; row++) {
          for (int column = 0; column < y.length; column++) {
            beats[row * stride + column] += counts[row][column];
            exact[row * stride + column] += gain * words[row] * y[column];
          }
        }
        vectors = words[words.length - 1] != 0 ? 0 : vectors % grid.depth();
        return vectors == 0 ? beats : new long[0];
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        IntStream.range(0, outputs.length)
            .filter(i -> i % stride < grid.columns())
            .forEach(i -> results.add((double) outputs[i], exact[i]));
      }
    };
  }
}
