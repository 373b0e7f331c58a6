package org.dithergen.catalog;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Generator;

/**
 * The behaviour of a block that takes one beat of operands and gives counts.
 *
 * @param exact from the operands' values to those that the counts stand for
 * @param theory the moments of a count, where they are known
 * @param period after how many operations the block's state comes round; 1 for most
 */
public record Calculation(
    List<Operand> operands,
    Scale scale,
    Function<RandomSupply, UnaryOperator<long[]>> model,
    UnaryOperator<double[]> exact,
    Optional<Function<long[], Moments>> theory,
    int period)
    implements Behaviour {
  /** One operation in this many has awkward operands in place of uniform ones. */
  private static final int AWKWARD_EVERY = 8;

  /**
   * What outputs stand for: origin + count / gain.
   *
   * @param ceiling the count at which results saturate
   * @param frame the length of the frame whose ones are the count; 0 where counts come as words
   */
  public record Scale(double origin, double gain, boolean signed, double ceiling, int frame) {
    static Scale words(double origin, double gain, boolean signed) {
      return new Scale(origin, gain, signed, Double.POSITIVE_INFINITY, 0);
    }

    static Scale frames(int length) {
      return new Scale(0, length, false, length, length);
    }

    /** A count as a number; an unsigned one may fill all 64 bits. */
    public double size(long count) {
      return signed || count >= 0 ? (double) count : count + 0x1p64;
    }

    /** The counts in an operation's outputs. */
    public long[] counts(long[] outputs) {
      return frame == 0
          ? outputs
          : new long[] {IntStream.range(0, frame).mapToLong(slot -> outputs[2 * slot]).sum()};
    }
  }

  public Operation operation(long[] codes, boolean typical) {
    return new Operation(Math.max(1, scale.frame), typical, codes);
  }

  public long[] uniform(SplittableRandom random) {
    return codes(i -> operands.get(i).uniform(random));
  }

  /** The operands with this number, 0 up to {@link #space}. */
  public long[] numbered(long index) {
    long[] codes = new long[operands.size()];
    long rest = index;
    for (int i = codes.length - 1; i >= 0; i--) {
      codes[i] = operands.get(i).smallest() + rest % operands.get(i).codes();
      rest /= operands.get(i).codes();
    }
    return codes;
  }

  /** The counts that exact arithmetic would give, fractions and all. */
  public double[] exactCounts(long[] codes) {
    double[] values = new double[codes.length];
    Arrays.setAll(values, i -> codes[i] * operands.get(i).step());
    double[] results = exact.apply(values);
    Arrays.setAll(results, i -> Math.min(scale.ceiling, (results[i] - scale.origin) * scale.gain));
    return results;
  }

  private long[] codes(IntToLongFunction code) {
    long[] codes = new long[operands.size()];
    Arrays.setAll(codes, code);
    return codes;
  }

  @Override
  public boolean answersEach() {
    return true;
  }

  @Override
  public boolean drawsAfresh(Operation operation, long index) {
    return index % period == 0;
  }

  @Override
  public double draws(Generator.Rate rate, Blueprint timing) {
    return rate == Generator.Rate.PULSE ? timing.interval() : 1.0 / period;
  }

  @Override
  public double space() {
    return operands.stream().mapToDouble(Operand::codes).reduce(1, (a, b) -> a * b);
  }

  @Override
  public Supplier<Operation> stimulus(SplittableRandom random, long count) {
    double space = space();
    List<long[]> corners = operands.stream().map(Operand::corners).toList();
    int first = corners.get(0).length;
    long cornerCount = Math.min(count / 2, corners.size() == 1 ? first : (long) first * first);
    AtomicLong issued = new AtomicLong();
    return () -> {
      long index = issued.getAndIncrement();
      if (space <= count) {
        return operation(index < space ? numbered(index) : uniform(random), true);
      }
      if (index < cornerCount) {
        // Equal operands come first; later rounds shift each operand against the one before it.
        return operation(
            codes(i -> corners.get(i)[(int) ((index + i * (index / first)) % first)]), false);
      }
      boolean awkward = random.nextInt(AWKWARD_EVERY) == 0;
      return operation(
          awkward ? codes(i -> operands.get(i).awkward(random)) : uniform(random), !awkward);
    };
  }

  @Override
  public Reference reference(RandomSupply supply) {
    UnaryOperator<long[]> golden = model.apply(supply);
    return new Reference() {
      @Override
      public long[] answer(Operation operation) {
        return golden.apply(operation.input(0));
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        long[] counts = scale.counts(outputs);
        double[] wanted = exactCounts(operation.input(0));
        for (int i = 0; i < counts.length; i++) {
          results.add(scale.size(counts[i]), wanted[i]);
        }
      }

      @Override
      public void measure(Operation operation, long[] outputs, ErrorTally errors) {
        if (theory.isEmpty()) {
          Reference.super.measure(operation, outputs, errors);
          return;
        }
        Moments moments = theory.get().apply(operation.input(0));
        double variance = moments.variance().orElse(Double.NaN);
        compare(
            operation,
            outputs,
            (result, exact) -> errors.add(result - exact, moments.mean() - exact, variance));
      }
    };
  }
}
