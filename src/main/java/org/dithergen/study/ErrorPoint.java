package org.dithergen.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.run.Engine;
import org.dithergen.support.MappedIterator;
import org.dithergen.text.Spelling;

/**
 * A design's error over some operands, in the units of the value that its result stands for.
 *
 * @param bias the size of the mean error at one operand set, averaged over the sets
 * @param noise what {@code bias} would be for an unbiased scheme, given the finite trials
 * @param theory the MSE in closed form at the same operands; NaN if there is none
 * @param bound the least MSE that any unbiased scheme can have at those operands
 */
public record ErrorPoint(
    Design design,
    Estimate bias,
    double noise,
    Estimate variance,
    Estimate mse,
    double worst,
    double theory,
    double bound) {
  private static final int BATCHES = 10;

  /** On uniform operands and one thread. Every design of one block and width gets the same. */
  public static ErrorPoint measure(Design design, int sets, int trials, Engine engine) {
    return measure(design, Operands.UNIFORM, sets, trials, engine, 1);
  }

  static ErrorPoint measure(
      Design design, Operands operands, int sets, int trials, Engine engine, int threads) {
    return design
        .behaviour()
        .asCalculation()
        .map(
            block -> repeated(design, block, operands.codes(design, sets), trials, engine, threads))
        .or(
            () ->
                design
                    .behaviour()
                    .asConversion()
                    .map(
                        block -> FloatErrors.measure(design, block, sets, trials, engine, threads)))
        .orElseGet(() -> pooled(design, sets, engine));
  }

  /** Runs each operand set many times, which parts the bias from the variance. */
  private static ErrorPoint repeated(
      Design design, Calculation block, List<long[]> sets, int trials, Engine engine, int threads) {
    int repeats = design.blueprint().draws().isEmpty() ? 1 : trials;
    List<Operation> operands = sets.stream().map(codes -> block.operation(codes, true)).toList();
    long each = (long) repeats * block.period();
    List<ErrorTally> tallies =
        SplitRun.of(
            design,
            engine,
            threads,
            sets.size(),
            repeats,
            (player, from, to) -> {
              Sums sums = new Sums(block, operands.subList(from, to), repeats);
              player.play(
                  MappedIterator.of(
                      LongStream.range(from * each, to * each).iterator(),
                      i -> operands.get((int) (i / each))),
                  (operation, outputs, model) -> sums.accept(outputs));
              return sums.done;
            });

    double unit = block.result().step(0) / block.period();
    double least =
        operands.stream()
            .flatMapToDouble(operation -> Arrays.stream(block.exactSteps(operation.input(0))))
            .map(count -> count * block.period() - Math.floor(count * block.period()))
            .map(fraction -> fraction * (1 - fraction))
            .average()
            .orElseThrow();
    return of(
        design,
        tallies,
        repeats,
        unit,
        theory(block, operands.stream().map(operation -> operation.input(0))),
        least * unit * unit);
  }

  /** From a tally of so many trials for each operand set, whose errors are counted in the unit. */
  static ErrorPoint of(
      Design design,
      List<ErrorTally> tallies,
      int repeats,
      double unit,
      double theory,
      double bound) {
    ToDoubleFunction<ErrorTally> variance =
        tally -> repeats == 1 ? 0 : Math.pow(tally.biasError() * unit, 2) * repeats;
    return new ErrorPoint(
        design,
        mean(tallies, tally -> Math.abs(tally.bias()) * unit),
        mean(tallies, tally -> Math.sqrt(2 / Math.PI * variance.applyAsDouble(tally) / repeats))
            .value(),
        mean(tallies, variance),
        mean(tallies, tally -> tally.mse() * unit * unit),
        tallies.stream().mapToDouble(ErrorTally::worst).max().orElseThrow() * unit,
        theory,
        bound);
  }

  /** The mean of the closed-form MSE over the operands; NaN if there is none. */
  public static double theory(Calculation block, Stream<long[]> operands) {
    if (block.theory().isEmpty() || block.period() > 1) {
      return Double.NaN;
    }
    ToDoubleFunction<long[]> mse =
        codes -> block.squaredError(codes, 0, block.exactSteps(codes)[0]);
    return operands.mapToDouble(mse).average().orElseThrow() * Math.pow(block.result().step(0), 2);
  }

  /** For a block whose operations depend on each other: errors in its own unit, with no repeats. */
  private static ErrorPoint pooled(Design design, int count, Engine engine) {
    Supplier<Operation> stimulus =
        design.behaviour().stimulus(new SplittableRandom(design.seed()), count);
    List<ErrorTally> batches = Stream.generate(ErrorTally::new).limit(BATCHES).toList();
    AtomicLong seen = new AtomicLong();
    engine.play(
        design,
        Stream.generate(stimulus).limit(count).iterator(),
        (operation, outputs, model) -> {
          ErrorTally batch = batches.get((int) (seen.getAndIncrement() * BATCHES / count));
          if (operation.isTypical()) {
            model.measure(operation, outputs, batch);
          }
        });
    List<ErrorTally> tallies = batches.stream().filter(batch -> batch.count() > 0).toList();
    Estimate bias = mean(tallies, ErrorTally::bias);
    double size = Math.abs(bias.value()) - bias.value();
    double worst = tallies.stream().mapToDouble(ErrorTally::worst).max().orElse(Double.NaN);
    return new ErrorPoint(
        design,
        bias.map(value -> value + size),
        Double.NaN,
        Estimate.exact(Double.NaN),
        mean(tallies, ErrorTally::mse),
        worst,
        Double.NaN,
        Double.NaN);
  }

  private static Estimate mean(List<ErrorTally> tallies, ToDoubleFunction<ErrorTally> figure) {
    return Estimate.mean(tallies.stream().mapToDouble(figure).toArray());
  }

  public int length() {
    return design.settings().get(Parameters.LENGTH).orElseThrow();
  }

  public String scheme() {
    return design.settings().values().getOrDefault(Parameters.SCHEME.name(), design.block().name())
        + design
            .settings()
            .get(Parameters.ORDER)
            .map(order -> ", " + Spelling.of(order))
            .orElse("");
  }

  /**
   * A tally for each output at each operand set. A rounder's trial is the sum over a whole block.
   */
  private static final class Sums implements Consumer<long[]> {
    final List<ErrorTally> done = new ArrayList<>();
    private final Calculation block;
    private final Iterator<Operation> operands;
    private final long each;
    private double[] exact = {};
    private double[] error = {};
    private long seen;

    Sums(Calculation block, List<Operation> operands, int repeats) {
      this.block = block;
      this.operands = operands.iterator();
      this.each = (long) repeats * block.period();
    }

    @Override
    public void accept(long[] outputs) {
      if (seen++ % each == 0) {
        exact = block.exactValues(operands.next().input(0));
        error = new double[exact.length];
        Arrays.stream(exact).forEach(unused -> done.add(new ErrorTally()));
      }
      long[] counts = block.results(outputs);
      for (int i = 0; i < counts.length; i++) {
        error[i] +=
            block.result().codeInSteps(counts[i], exact[i])
                - block.result().inSteps(exact[i], exact[i]);
        if (seen % block.period() == 0) {
          done.get(done.size() - counts.length + i).add(error[i]);
          error[i] = 0;
        }
      }
    }
  }
}
