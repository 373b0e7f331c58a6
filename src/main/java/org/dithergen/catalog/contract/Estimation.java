package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import java.util.function.UnaryOperator;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;

/**
 * A calculation whose results estimate a real function of one beat of operands, as a count of
 * pulses does. The function may be irrational, and no result has more bits than a double, so it is
 * worked out in doubles.
 */
public final class Estimation extends Calculation {
  private final Function<RandomSupply, UnaryOperator<long[]>> model;
  private final UnaryOperator<double[]> function;
  private final Optional<Function<long[], Moments>> theory;
  private final Optional<ToDoubleFunction<long[]>> bound;
  private final ToIntFunction<long[]> spared;

  private Estimation(
      Protocol protocol,
      Function<RandomSupply, UnaryOperator<long[]>> model,
      UnaryOperator<double[]> function,
      Optional<Function<long[], Moments>> theory,
      Optional<ToDoubleFunction<long[]>> bound,
      ToIntFunction<long[]> spared) {
    super(protocol);
    this.model = model;
    this.function = function;
    this.theory = theory;
    this.bound = bound;
    this.spared = spared;
  }

  /**
   * One on the stream "in", with the function from its operands' numbers to those that the results
   * stand for.
   */
  public static Estimation of(
      List<Field> operands,
      PortStream output,
      Function<RandomSupply, UnaryOperator<long[]>> model,
      UnaryOperator<double[]> function) {
    return new Estimation(
        Protocol.answering(PortStream.handshake("in", operands), output),
        model,
        function,
        Optional.empty(),
        Optional.empty(),
        codes -> 0);
  }

  /** With the moments of its one result, in steps. */
  public Estimation withTheory(Function<long[], Moments> moments) {
    return new Estimation(protocol(), model, function, Optional.of(moments), bound, spared);
  }

  /** With a bound on one error, in steps, that the operands' codes give, if there is one. */
  public Estimation withBound(Optional<ToDoubleFunction<long[]>> worst) {
    return new Estimation(protocol(), model, function, theory, worst, spared);
  }

  /** With the cycles by which the operands' codes make an operation quicker than the slowest. */
  public Estimation withSpared(ToIntFunction<long[]> cycles) {
    return new Estimation(protocol(), model, function, theory, bound, cycles);
  }

  @Override
  public double[] exact(double[] operands) {
    return function.apply(operands);
  }

  @Override
  public Errors errorsAt(long[] codes) {
    double[] steps = exactSteps(codes);
    return (row, place) -> (result().codeInSteps(row[place], 0) - steps[place]) * result().step(0);
  }

  @Override
  public double squaredError(long[] codes, int place, double value) {
    return theory
        .map(moments -> moments.apply(codes).squaredDistance(result().inSteps(value, value)))
        .orElse(Double.NaN);
  }

  @Override
  public Operation typical(SplittableRandom random) {
    return operation(uniform(random), true);
  }

  @Override
  public List<Operation> example() {
    return spreadExample(2);
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    return operandStimulus(random, count);
  }

  @Override
  public Reference reference(RandomSupply supply) {
    UnaryOperator<long[]> golden = model.apply(supply);
    return new Reference() {
      private long[] latest = {};

      @Override
      public Spared spared() {
        int cycles = spared.applyAsInt(latest);
        return cycles == 0 ? Spared.NONE : new Spared(cycles, cycles);
      }

      @Override
      public long[] answer(Operation operation) {
        latest = operation.input(0);
        return golden.apply(operation.input(0));
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        double[] values = exactValues(operation.input(0));
        long[] row = row(outputs, 0);
        for (int i = 0; i < values.length; i++) {
          results.add(
              i, result().codeInSteps(row[i], values[i]), result().inSteps(values[i], values[i]));
        }
      }

      @Override
      public double boundAt(Operation operation, int place) {
        return bound.isEmpty()
            ? Double.POSITIVE_INFINITY
            : bound.get().applyAsDouble(operation.input(0));
      }

      @Override
      public Optional<Moments> theory(Operation operation, int place) {
        return theory.map(moments -> moments.apply(operation.input(0)));
      }
    };
  }
}
