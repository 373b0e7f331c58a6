package org.dithergen.study;

import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.run.Engine;
import org.dithergen.spec.Limits;
import org.dithergen.text.Spelling;

/** Finds the smallest N at which a design meets an RMS error. */
final class LengthSearch {
  private static final int THEORY_SETS = 50_000;
  private static final int MEASURED_PULSES = 1 << 24;

  private LengthSearch() {}

  /** By doubling and then bisection, which takes the error to fall with N. */
  static String smallest(Design design, double target) {
    int failing = 0;
    int passing = 1;
    while (rmse(design, passing) > target) {
      if (passing == Limits.MAX_LENGTH) {
        return "none up to " + Limits.MAX_LENGTH;
      }
      failing = passing;
      passing *= 2;
    }
    int powerOfTwo = passing;
    while (passing - failing > 1) {
      int middle = (passing + failing) / 2;
      if (rmse(design, middle) > target) {
        failing = middle;
      } else {
        passing = middle;
      }
    }
    return "N = "
        + passing
        + " (RMS error "
        + Spelling.number(rmse(design, passing), 3)
        + "); as a power of two, "
        + powerOfTwo;
  }

  private static double rmse(Design base, int length) {
    Design design = base.with(Parameters.LENGTH, length);
    Calculation block = design.calculation("--target-rmse");
    SplittableRandom random = new SplittableRandom(design.seed());
    double mse =
        ErrorPoint.theory(block, Stream.generate(() -> block.uniform(random)).limit(THEORY_SETS));
    int sets =
        Math.max(50, Math.min(THEORY_SETS, MEASURED_PULSES / length / block.operands().size()));
    return Math.sqrt(
        Double.isNaN(mse) ? ErrorPoint.measure(design, sets, 1, Engine.MODEL).mse().value() : mse);
  }
}
