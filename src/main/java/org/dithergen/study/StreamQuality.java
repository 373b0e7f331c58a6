package org.dithergen.study;

import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.model.Pulses;
import org.dithergen.spec.Polarity;

/**
 * What a block's frames look like from within.
 *
 * @param correlation the mean size of the SCC of the two frames that meet
 * @param progress the RMS error of the estimate from the first cycles alone
 */
record StreamQuality(Estimate correlation, List<Plot.Point> progress) {
  private static final int STEPS = 64;

  static StreamQuality measure(Design design, List<long[]> operands) {
    int sets = operands.size();
    Calculation block = design.calculation("characterize");
    Function<long[], boolean[][]> model = design.frames().orElseThrow().get();

    int length = design.settings().get(Parameters.LENGTH).orElseThrow();
    int[] marks =
        IntStream.rangeClosed(1, STEPS)
            .map(step -> (length * step + STEPS - 1) / STEPS)
            .distinct()
            .toArray();
    double[] correlations = new double[sets];
    double[][] squares = new double[marks.length][sets];
    for (int set = 0; set < sets; set++) {
      long[] codes = operands.get(set);
      boolean[][] frames = model.apply(codes);
      correlations[set] = Math.abs(correlation(frames[0], frames[1]));
      double exact = block.exactSteps(codes)[0];
      int ones = 0;
      int slot = 0;
      for (int mark = 0; mark < marks.length; mark++) {
        for (; slot < marks[mark]; slot++) {
          ones += frames[2][slot] ? 1 : 0;
        }
        squares[mark][set] =
            Math.pow(((double) ones * length / slot - exact) * block.result().step(0), 2);
      }
    }
    List<Plot.Point> progress =
        IntStream.range(0, marks.length)
            .mapToObj(mark -> new Plot.Point(marks[mark], Estimate.mean(squares[mark]).root()))
            .toList();
    return new StreamQuality(Estimate.mean(correlations), progress);
  }

  /**
   * SCC: 0 for frames that overlap as independent ones would, and ±1 for the most and least
   * overlap.
   */
  static double correlation(boolean[] x, boolean[] y) {
    double a = Pulses.count(x);
    double b = Pulses.count(y);
    double independent = a * b / x.length;
    double excess = Pulses.count(Pulses.multiply(x, y, Polarity.UNIPOLAR)) - independent;
    if (excess == 0) {
      return 0;
    }
    return excess
        / (excess > 0 ? Math.min(a, b) - independent : independent - Math.max(0, a + b - x.length));
  }
}
