package org.dithergen.bench;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * The table of matrix products in docs/results/rounding.md: each matrix is rounded once, along the
 * sum.
 */
public final class Matrices {
  private static final int SIZE = 128;
  private static final int TRIALS = 10;
  private static final List<String> SCHEMES =
      List.of(
          "nearest-even",
          "stochastic",
          "systematic",
          "systematic --order shuffled",
          "systematic --order nested",
          "feedback");

  private Matrices() {}

  private record Case(String name, String options, DoubleSupplier left, DoubleSupplier right) {}

  public static void main(String[] arguments) throws IOException {
    Random random = new Random(1);
    DoubleSupplier half = () -> random.nextDouble() / 2;
    Table table =
        new Table()
            .row(
                Stream.concat(
                        Stream.of("elements"),
                        SCHEMES.stream().map(scheme -> scheme.replace(" --order", ",")))
                    .toList());
    for (Case each :
        List.of(
            new Case("uniform on [0, 0.5), K = 2", "--bits 2", half, half),
            new Case("the same, K = 4", "--bits 4", half, half),
            new Case("the same, K = 8", "--bits 8", half, half),
            new Case("constants 0.23 and 0.41, K = 4", "--bits 4", () -> 0.23, () -> 0.41),
            new Case(
                "Gaussian with mean 0, K = 4, `--range auto`",
                "--bits 4 --range auto",
                random::nextGaussian,
                random::nextGaussian))) {
      table.row(row(each));
    }
    System.out.print(table.markdown());
  }

  private static List<String> row(Case each) throws IOException {
    double[] errors = new double[SCHEMES.size()];
    for (int trial = 1; trial <= TRIALS; trial++) {
      try (Scratch scratch =
          new Scratch().write(Map.of("a.csv", matrix(each.left), "b.csv", matrix(each.right)))) {
        for (int i = 0; i < errors.length; i++) {
          Run run =
              Run.dithergen(
                  "run matmul --simulator model --variant separate --seed " + trial + " --scheme",
                  SCHEMES.get(i),
                  each.options,
                  "--left",
                  scratch.folder().resolve("a.csv"),
                  "--right",
                  scratch.folder().resolve("b.csv"));
          errors[i] += Run.figure(run.err(), "Frobenius error (\\S+)") / TRIALS;
        }
      }
    }
    return Stream.concat(
            Stream.of(each.name),
            Arrays.stream(errors).mapToObj(error -> Spelling.number(error, 3)))
        .toList();
  }

  private static String matrix(DoubleSupplier element) {
    return Stream.generate(
            () ->
                DoubleStream.generate(element)
                    .limit(SIZE)
                    .mapToObj(String::valueOf)
                    .collect(joining(",", "", "\n")))
        .limit(SIZE)
        .collect(joining());
  }
}
