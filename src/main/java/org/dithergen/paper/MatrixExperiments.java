package org.dithergen.paper;

import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.model.EncoderModel;
import org.dithergen.run.RealProduct;
import org.dithergen.spec.Format;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.spec.Variant;
import org.dithergen.study.Estimate;
import org.dithergen.study.Plot;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;

/** The paper's products of random and of constant matrices, rounded for each partial product. */
final class MatrixExperiments {
  private static final int SIZE = 100;
  private static final int FEW_BITS = 2;

  private final Sweep random;
  private final Sweep constant;

  MatrixExperiments(Effort effort, Workers workers) {
    random =
        new Sweep(
            "matrix products",
            Sweep.ALL_BITS,
            effort.matrices(),
            false,
            workers,
            trial ->
                frobenius(
                    uniform(2L * trial.number()),
                    uniform(2L * trial.number() + 1),
                    trial.size(),
                    trial));
    constant =
        new Sweep(
            "constant matrices",
            List.of(16, 32, 64, 128),
            effort.matrices(),
            true,
            workers,
            trial ->
                frobenius(
                        filled(trial.size(), () -> 0.23),
                        filled(trial.size(), () -> 0.41),
                        FEW_BITS,
                        trial)
                    / trial.size());
  }

  private static double[][] uniform(long seed) {
    SplittableRandom source = new SplittableRandom(seed);
    return filled(SIZE, () -> source.nextDouble(0.5));
  }

  private static double[][] filled(int size, DoubleSupplier entry) {
    return Stream.generate(() -> DoubleStream.generate(entry).limit(size).toArray())
        .limit(size)
        .toArray(double[][]::new);
  }

  private static double frobenius(double[][] a, double[][] b, int bits, Sweep.Trial trial) {
    Design design =
        RealProduct.design(
            trial.settings(bits, Variant.PER_PRODUCT).with(Parameters.SEED, trial.seed()), b);
    ErrorTally errors = new ErrorTally();
    new RealProduct(design, 0, 1)
        .multiply(
            List.of(a).iterator(),
            b,
            trial.engine(),
            (row, product) -> RealProduct.compare(row, b, product, errors));
    return errors.norm();
  }

  void draw(Report report) {
    report.heading("Matrix products");
    report.paragraph(
        ("%s pairs of 100×100 matrices with entries uniform on [0, 0.5), and %s trials of matrices filled with 0.23 and 0.41, on the bit-exact model."
                + " The first dither trial at k = 2, and that at size 32, ran on RTL and agreed exactly.")
            .formatted(random.trials, constant.trials));
    report.plot(
        new Plot(
            "frobenius",
            "Error of a 100×100 product",
            Sweep.BITS,
            new Plot.Axis("Frobenius norm of the error (value)", Plot.Scale.LOG_10),
            random.means()));
    report.plot(
        new Plot(
            "constant",
            "Constant matrices, k = 2",
            new Plot.Axis("rows and columns", Plot.Scale.LOG_2),
            new Plot.Axis("RMS error of an entry (value)", Plot.Scale.LOG_10),
            constant.means()));
    report.table(random.table("k"));
    report.table(constant.table("size"));
  }

  void judge(Findings findings) {
    List<Integer> better = random.above(Rounding.STOCHASTIC, Rounding.DITHER);
    findings.add(
        "Dither rounding has a smaller Frobenius error than stochastic",
        better.equals(random.sizes),
        "at "
            + Findings.sizes(better)
            + "; at k = 2, "
            + random.mean(Rounding.DITHER, 2).text()
            + " against "
            + random.mean(Rounding.STOCHASTIC, 2).text());
    List<Integer> early = random.above(Rounding.NEAREST, Rounding.STOCHASTIC);
    List<Integer> late = random.above(Rounding.DITHER, Rounding.NEAREST);
    findings.add(
        "Both beat nearest rounding for small k, and lose beyond a threshold",
        early.contains(1) && late.contains(8),
        "both win at " + Findings.sizes(early) + "; both lose at " + Findings.sizes(late));
    double dither = Estimate.slope(constant.line(Rounding.DITHER, Estimate::mean)).value() - 1;
    double stochastic =
        Estimate.slope(constant.line(Rounding.STOCHASTIC, Estimate::mean)).value() - 1;
    findings.add(
        "For constant matrices the error falls as 1/N with dither, and as 1/√N with stochastic rounding",
        Math.abs(dither + 1) < 0.15 && Math.abs(stochastic + 0.5) < 0.15,
        "slopes of the error relative to the product: "
            + Findings.number(dither)
            + " and "
            + Findings.number(stochastic));
    double byUse = indexedByUse();
    findings.add(
        "Indexing each element by its own use count (N_A = r, N_B = p) gives that advantage",
        byUse < random.samples(Rounding.STOCHASTIC, FEW_BITS)[0],
        "Frobenius error of the first pair at k = 2: %s, against %s for stochastic and %s with strides along the sum, as built here"
            .formatted(
                Findings.number(byUse),
                Findings.number(random.samples(Rounding.STOCHASTIC, FEW_BITS)[0]),
                Findings.number(random.samples(Rounding.DITHER, FEW_BITS)[0])));
  }

  /**
   * Each element has one dither frame, and its n-th use takes slot n: one index for a whole sum.
   */
  private static double indexedByUse() {
    int levels = (1 << FEW_BITS) - 1;
    EncoderModel encoder = new EncoderModel(StreamSpec.of(Scheme.DITHER, 16, SIZE), Format.UNARY);
    double[][] a = uniform(0);
    double[][] b = uniform(1);
    DoubleFunction<double[]> uses =
        value -> {
          boolean[] frame = encoder.encode((long) Math.scalb(value * levels % 1, 16));
          return IntStream.range(0, SIZE)
              .mapToDouble(slot -> (Math.floor(value * levels) + (frame[slot] ? 1 : 0)) / levels)
              .toArray();
        };
    double[][] product = new double[SIZE][SIZE];
    for (int j = 0; j < SIZE; j++) {
      List<double[]> right = Arrays.stream(b[j]).mapToObj(uses).toList();
      for (int row = 0; row < SIZE; row++) {
        double[] left = uses.apply(a[row][j]);
        for (int column = 0; column < SIZE; column++) {
          product[row][column] += left[column] * right.get(column)[row];
        }
      }
    }
    ErrorTally errors = new ErrorTally();
    IntStream.range(0, SIZE).forEach(row -> RealProduct.compare(a[row], b, product[row], errors));
    return errors.norm();
  }
}
