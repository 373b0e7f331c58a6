package org.dithergen.catalog.contract;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToLongFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;
import org.dithergen.spec.Generator;

/**
 * The behaviour of a block that takes one beat of operands and gives numbers, as words or as the
 * ones of a frame.
 *
 * @param exact from the operands' numbers to those that the results stand for
 * @param theory the moments of a result in its steps, where they are known
 * @param drawGroups how operations share random draws
 */
public record Calculation(
    Protocol protocol,
    NumberFormat result,
    Function<RandomSupply, UnaryOperator<long[]>> model,
    UnaryOperator<double[]> exact,
    Optional<Theory> theory,
    DrawGroups drawGroups)
    implements Behaviour {
  /** The moments of one of the results that some operands give. */
  public interface Theory {
    Moments of(long[] operands, int result);
  }

  /** A calculation on the stream "in". All its results have one format. */
  public static Calculation of(
      List<Field> operands,
      PortStream output,
      Function<RandomSupply, UnaryOperator<long[]>> model,
      UnaryOperator<double[]> exact) {
    NumberFormat result =
        output.field(output.hasFrames() ? Field.Role.PULSE : Field.Role.NUMBER).format();
    return new Calculation(
        Protocol.answering(PortStream.handshake("in", operands), output),
        result,
        model,
        exact,
        Optional.empty(),
        DrawGroups.NONE);
  }

  /** For a calculation with one result. */
  public Calculation withTheory(Function<long[], Moments> moments) {
    return withTheory((operands, unused) -> moments.apply(operands));
  }

  public Calculation withTheory(Theory moments) {
    return new Calculation(protocol, result, model, exact, Optional.of(moments), drawGroups);
  }

  public Calculation in(DrawGroups shared) {
    return new Calculation(protocol, result, model, exact, theory, shared);
  }

  /** After how many operations the block's state comes round; 1 for most. */
  public long period() {
    return drawGroups.operations();
  }

  public List<Field> operands() {
    return protocol.inputs().get(0).fields();
  }

  private NumberFormat format(int operand) {
    return operands().get(operand).format();
  }

  public Operation operation(long[] codes, boolean typical) {
    return new Operation(protocol.output().frame(), typical, codes);
  }

  public long[] uniform(SplittableRandom random) {
    return codes(i -> format(i).uniform(random));
  }

  /** The codes that are nearest to some real operands. */
  public long[] nearest(double[] values) {
    return codes(i -> format(i).encode(values[i]));
  }

  /** The operands with this number, 0 up to {@link #space}. */
  public long[] numbered(long index) {
    long[] codes = new long[operands().size()];
    long rest = index;
    for (int i = codes.length - 1; i >= 0; i--) {
      codes[i] = format(i).smallestCode() + rest % format(i).codes();
      rest /= format(i).codes();
    }
    return codes;
  }

  /** The codes of the results in an operation's outputs. */
  public long[] results(long[] outputs) {
    PortStream output = protocol.output();
    return output.hasFrames()
        ? new long[] {Arrays.stream(output.values(output.field(Field.Role.PULSE), outputs)).sum()}
        : outputs;
  }

  /** What exact arithmetic gives for these operands, held to the results' range. */
  public double[] exactValues(long[] codes) {
    return new Exact().values(codes);
  }

  /** Exact arithmetic for one thread. Each answer may overwrite the last. */
  private final class Exact {
    private final NumberFormat[] formats = formats();
    private final double[] operands = new double[formats.length];
    private final double least = result.least();
    private final double greatest = result.greatest();

    double[] values(long[] codes) {
      for (int i = 0; i < operands.length; i++) {
        operands[i] = formats[i].decode(codes[i]);
      }
      return held(exact.apply(operands));
    }

    double[] held(double[] results) {
      for (int i = 0; i < results.length; i++) {
        results[i] = results[i] < least ? least : results[i] > greatest ? greatest : results[i];
      }
      return results;
    }
  }

  NumberFormat[] formats() {
    NumberFormat[] formats = new NumberFormat[operands().size()];
    Arrays.setAll(formats, this::format);
    return formats;
  }

  /** The same for real operands. */
  public double[] exactOfReals(double[] values) {
    return new Exact().held(exact.apply(values.clone()));
  }

  /** As {@link #exactValues}, counted in the results' steps. */
  public double[] exactSteps(long[] codes) {
    double[] values = exactValues(codes);
    Arrays.setAll(values, i -> result.inSteps(values[i], values[i]));
    return values;
  }

  /** The mean squared distance of a result from some steps; NaN if it has no closed form. */
  public double squaredError(long[] codes, int place, double steps) {
    Moments moments = theory.orElseThrow().of(codes, place);
    return moments.variance().orElse(Double.NaN) + Math.pow(moments.mean() - steps, 2);
  }

  /** Sets an operation's results beside exact arithmetic. */
  public void compare(long[] codes, long[] outputs, Results sink) {
    compare(exactValues(codes), outputs, sink);
  }

  private void compare(double[] wanted, long[] outputs, Results sink) {
    long[] results = results(outputs);
    for (int i = 0; i < results.length; i++) {
      sink.add(result.codeInSteps(results[i], wanted[i]), result.inSteps(wanted[i], wanted[i]));
    }
  }

  private long[] codes(IntToLongFunction code) {
    long[] codes = new long[operands().size()];
    Arrays.setAll(codes, code);
    return codes;
  }

  @Override
  public Optional<Calculation> asCalculation() {
    return Optional.of(this);
  }

  /** Two operations, or four where they share draws and so show a pattern. */
  @Override
  public List<Operation> example() {
    return IntStream.range(0, period() > 1 ? 4 : 2)
        .mapToObj(
            index -> operation(codes(i -> plain(format(i), index * operands().size() + i)), true))
        .toList();
  }

  private static long plain(NumberFormat format, int n) {
    return format.encode(
        format.least() + Behaviour.plainShare(n) * (format.top() - format.least()));
  }

  @Override
  public boolean drawsAfresh(Operation operation, long index) {
    long period = period();
    // This is asked of every sample, and a division is slow.
    return (Long.bitCount(period) == 1 ? index & (period - 1) : index % period) == 0;
  }

  @Override
  public double draws(Generator.Rate rate, Blueprint timing) {
    return rate == Generator.Rate.PULSE ? timing.interval() : 1.0 / period();
  }

  @Override
  public double space() {
    return operands().stream()
        .mapToDouble(operand -> operand.format().codes())
        .reduce(1, (a, b) -> a * b);
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    return new OperandStimulus(this, random, count);
  }

  @Override
  public Reference reference(RandomSupply supply) {
    UnaryOperator<long[]> golden = model.apply(supply);
    Exact arithmetic = new Exact();
    return new Reference() {
      @Override
      public long[] answer(Operation operation) {
        return golden.apply(operation.input(0));
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        Calculation.this.compare(arithmetic.values(operation.input(0)), outputs, results);
      }

      @Override
      public Optional<Moments> theory(Operation operation, int place) {
        return theory.isEmpty()
            ? Optional.empty()
            : Optional.of(theory.get().of(operation.input(0), place));
      }
    };
  }
}
