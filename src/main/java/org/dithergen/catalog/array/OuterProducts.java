package org.dithergen.catalog.array;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Grid;

/** The behaviour of an array that sums outer products. An operation is one pair of vectors. */
public record OuterProducts(
    Grid grid,
    PortFormat operand,
    PortFormat sum,
    Function<RandomSupply, BiFunction<long[], long[], long[][]>> model)
    implements Behaviour {
  public static Grid grid(Choices choices) {
    return new Grid(
        choices.get(Parameters.ROWS, 4),
        choices.get(Parameters.COLS, 4),
        choices.get(Parameters.DEPTH, 16));
  }

  /** With a grid that is small enough to prove things about, unless one is given. */
  public static Settings smallGrid(Settings given) {
    return given.orElse(Parameters.ROWS, 2).orElse(Parameters.COLS, 2);
  }

  public Protocol protocol() {
    List<Field> in = new ArrayList<>(Field.numbers("x", grid.rows(), operand));
    in.addAll(Field.numbers("y", grid.columns(), operand));
    in.add(Field.last("in_last"));
    List<Field> out = new ArrayList<>(Field.numbers("result", grid.columns(), sum));
    out.add(Field.last("out_last"));
    return Protocol.gathering(
        PortStream.handshake("in", in), grid.depth(), PortStream.handshake("out", out));
  }

  /** One sum, of two pairs of vectors if the cells can hold them. */
  @Override
  public List<Operation> example() {
    List<Operation> operations = new ArrayList<>();
    for (int left = Math.min(2, grid.depth()); left > 0; left--) {
      long[] words = new long[grid.rows() + grid.columns() + 1];
      int first = operations.size() * words.length;
      Arrays.setAll(words, i -> operand.encode(Behaviour.plainShare(first + i)));
      words[words.length - 1] = left == 1 ? 1 : 0;
      operations.add(new Operation(left == 1 ? grid.rows() : 0, true, words));
    }
    return operations;
  }

  /** For the datasheet. */
  public String notes() {
    return "An operation is one pair of vectors. A sum ends with `in_last`, or after "
        + grid.depth()
        + " pairs; its "
        + grid.rows()
        + " rows then leave one a beat, and no vectors are taken until the last has left.\n";
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    return new Stimulus() {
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
                    ? operand.largestCode()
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
            exact[row * stride + column] +=
                sum.inSteps(operand.decode(words[row]) * operand.decode(y[column]), 0);
          }
        }
        vectors = words[words.length - 1] != 0 ? 0 : vectors % grid.depth();
        return vectors == 0 ? beats : new long[0];
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        IntStream.range(0, outputs.length)
            .filter(i -> i % stride < grid.columns())
            .forEach(i -> results.add(i, (double) outputs[i], exact[i]));
      }
    };
  }
}
