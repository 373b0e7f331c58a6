package org.dithergen.study;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.run.Engine;
import org.dithergen.support.MappedIterator;
import org.dithergen.support.Words;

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
        .calculation()
        .map(
            block -> repeated(design, block, operands.codes(design, sets), trials, engine, threads))
        .orElseGet(() -> pooled(design, sets, engine));
  }

  /** Runs each operand set many times, which parts the bias from the variance. */
  private static ErrorPoint repeated(
      Design design, Calculation block, List<long[]> sets, int trials, Engine engine, int threads) {
    // A constant must fill whole operations, or its neighbour would choose its scale.
    int together = block.beats() / ArithmeticUtils.gcd(block.beats(), block.samplesPerTrial());
    int repeats =
        ((design.blueprint().draws().isEmpty() ? 1 : trials) + together - 1) / together * together;
    List<Operation> operations = sets.stream().map(block::repeating).toList();
    long each = (long) repeats * block.samplesPerTrial() / block.beats();
    double[] least = new double[sets.size()];
    List<ErrorTally> tallies =
        SplitRun.of(
            design,
            engine,
            threads,
            sets.size(),
            repeats,
            (player, from, to) -> {
              TrialSums sums = new TrialSums(block, sets.subList(from, to), repeats);
              player.play(
                  MappedIterator.of(
                      LongStream.range(from * each, to * each).iterator(),
                      i -> operations.get((int) (i / each))),
                  (operation, outputs, model) -> sums.accept(outputs));
              // Where parts overlap they agree on this, which no random bit changes.
              System.arraycopy(sums.leastErrors(), 0, least, from, to - from);
              return sums.tallies();
            });
    return of(
        design,
        tallies,
        repeats,
        theory(block, sets.stream()),
        Arrays.stream(least).average().orElseThrow());
  }

  /** From a tally of so many trials for each operand set. */
  private static ErrorPoint of(
      Design design, List<ErrorTally> tallies, int repeats, double theory, double bound) {
    ToDoubleFunction<ErrorTally> variance =
        tally -> repeats == 1 ? 0 : Math.pow(tally.biasError(), 2) * repeats;
    return new ErrorPoint(
        design,
        mean(tallies, tally -> Math.abs(tally.bias())),
        mean(tallies, tally -> Math.sqrt(2 / Math.PI * variance.applyAsDouble(tally) / repeats))
            .value(),
        mean(tallies, variance),
        mean(tallies, ErrorTally::mse),
        tallies.stream().mapToDouble(ErrorTally::worst).max().orElseThrow(),
        theory,
        bound);
  }

  /** The mean of the closed-form MSE over the operands; NaN if there is none. */
  public static double theory(Calculation block, Stream<long[]> operands) {
    if (block.samplesPerTrial() > 1) {
      return Double.NaN;
    }
    ToDoubleFunction<long[]> mse =
        codes -> block.squaredError(codes, 0, block.exactValues(codes)[0]);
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
        + design.settings().get(Parameters.ORDER).map(order -> ", " + Words.of(order)).orElse("");
  }
}
