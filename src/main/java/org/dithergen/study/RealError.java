package org.dithergen.study;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.spec.SpecException;

/**
 * A block's RMS error on real operands, at any W and N. It counts their rounding to W bits, and is
 * against exact arithmetic on the numbers themselves.
 */
final class RealError {
  private static final int MOST_SETS = 50_000;
  private static final int MOST_NUMBERS = 1 << 20;
  private static final int LEAST_MEASURED_SETS = 200;
  private static final int MEASURED_PULSES = 1 << 23;

  private final Design base;
  private final List<double[]> values;
  private final List<double[]> exact;
  private final Map<Integer, double[]> roundingSquares = new HashMap<>();
  private final Map<List<Integer>, Double> known = new HashMap<>();

  RealError(Design design, Operands operands) {
    // A rounder's K would otherwise follow its W.
    base =
        design
            .settings()
            .get(Parameters.BITS)
            .map(bits -> design.with(Parameters.BITS, bits))
            .orElse(design);
    Calculation block = base.calculation("--target-rmse");
    values = operands.values(base, Math.min(MOST_SETS, MOST_NUMBERS / block.operands().size()));
    exact = values.stream().map(block::held).toList();
  }

  Design design(int width, int length) {
    Design wide = base.with(Parameters.WIDTH, width);
    return base.settings().get(Parameters.LENGTH).isPresent()
        ? wide.with(Parameters.LENGTH, length)
        : wide;
  }

  /** What rounding the operands costs by itself; infinite if the block has no such width. */
  double ofRounding(int width) {
    try {
      return Math.sqrt(StatUtils.mean(roundingSquares(width)));
    } catch (SpecException noSuchWidth) {
      return Double.POSITIVE_INFINITY;
    }
  }

  private double[] roundingSquares(int width) {
    return roundingSquares.computeIfAbsent(
        width,
        unused -> {
          Calculation block = base.with(Parameters.WIDTH, width).calculation("--target-rmse");
          return IntStream.range(0, values.size())
              .mapToDouble(
                  set -> meanSquare(set, block.exactValues(block.nearest(values.get(set)))))
              .toArray();
        });
  }

  private double meanSquare(int set, double[] results) {
    return IntStream.range(0, results.length)
        .mapToDouble(place -> Math.pow(results[place] - exact.get(set)[place], 2))
        .average()
        .orElseThrow();
  }

  /** From the closed form where there is one, and otherwise from the model. */
  double at(int width, int length) {
    return known.computeIfAbsent(
        List.of(width, length),
        unused -> {
          Design design = design(width, length);
          Calculation block = design.calculation("--target-rmse");
          double mse = closedForm(block);
          return Math.sqrt(
              Double.isNaN(mse) ? measured(design, block, roundingSquares(width), length) : mse);
        });
  }

  private double closedForm(Calculation block) {
    if (block.samplesPerTrial() > 1) {
      return Double.NaN;
    }
    double sum = 0;
    for (int set = 0; set < values.size() && !Double.isNaN(sum); set++) {
      long[] codes = block.nearest(values.get(set));
      double[] wanted = exact.get(set);
      for (int place = 0; place < wanted.length; place++) {
        sum += block.squaredError(codes, place, wanted[place]) / wanted.length;
      }
    }
    return sum / values.size() * Math.pow(block.result().step(0), 2);
  }

  /** The rounding's part is known for all sets, so the few that are run give only the rest. */
  private double measured(Design design, Calculation block, double[] rounding, int length) {
    int sets =
        Math.min(
            values.size(),
            Math.max(LEAST_MEASURED_SETS, MEASURED_PULSES / length / block.operands().size()));
    Behaviour.Reference model = block.quickModel(design.randomBits().supply());
    double rest = 0;
    for (int set = 0; set < sets; set++) {
      Operation operation = block.operation(block.nearest(values.get(set)), true);
      double[] means = new double[exact.get(set).length];
      for (long sample = 0; sample < block.samplesPerTrial(); sample++) {
        long[] results = block.row(model.answer(operation), 0);
        for (int place = 0; place < means.length; place++) {
          means[place] += block.result().decode(results[place]) / block.samplesPerTrial();
        }
      }
      rest += meanSquare(set, means) - rounding[set];
    }
    return Math.max(0, StatUtils.mean(rounding) + rest / sets);
  }
}
