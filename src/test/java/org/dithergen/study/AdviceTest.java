package org.dithergen.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.SplittableRandom;
import java.util.function.DoubleSupplier;
import java.util.function.DoubleToLongFunction;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.model.MultiplierModel;
import org.dithergen.run.Engine;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What characterize advises holds on real operands, by arithmetic that it has no part in. */
class AdviceTest {
  private static final String QUICK =
      "characterize multiplier --scheme systematic -N 4 --operands 20 --trials 2";

  @TempDir private Path folder;

  private static double rmse(int width, int length, DoubleSupplier operand) {
    MultiplierModel model = new MultiplierModel(StreamSpec.of(Scheme.SYSTEMATIC, width, length));
    DoubleToLongFunction code =
        value -> Math.min((1L << width) - 1, Math.round(Math.scalb(value, width)));
    double squares = 0;
    int count = 20_000;
    for (int i = 0; i < count; i++) {
      double x = operand.getAsDouble();
      double y = operand.getAsDouble();
      squares +=
          Math.pow(
              (double) model.multiply(code.applyAsLong(x), code.applyAsLong(y)) / length - x * y,
              2);
    }
    return Math.sqrt(squares / count);
  }

  @Test
  void aWidthThatCannotMeetTheTargetIsNamedWithOneThatCan() {
    String text = Run.dithergen(QUICK, "--target-rmse 0.001 --width 6 -o", folder).ok();
    SplittableRandom random = new SplittableRandom(7);
    assertThat(Run.figure(text, "operands alone gives (\\S+);"))
        .isCloseTo(rmse(6, 4096, random::nextDouble), withinPercentage(3));
    int width = (int) Run.figure(text, "W = (\\d+) with N");
    int length = (int) Run.figure(text, "with N = (\\d+) meets it");
    assertThat(rmse(width, length, random::nextDouble)).isCloseTo(0.001, withinPercentage(3));
    assertThat(rmse(width - 1, 4096, random::nextDouble)).isGreaterThan(0.001);
  }

  @Test
  void aFilesOperandsTakeThePlaceOfUniformOnes() throws IOException {
    SplittableRandom random = new SplittableRandom(3);
    DoubleSupplier small = () -> random.nextDouble(0.02);
    Path file =
        Files.write(
            folder.resolve("small.csv"),
            Stream.generate(() -> small.getAsDouble() + "," + small.getAsDouble())
                .limit(4000)
                .toList());
    String text =
        Run.dithergen(QUICK, "--target-rmse 0.001 --input", file, "-o", folder.resolve("report"))
            .ok();
    assertThat(text).contains("20 operand sets from the 4000 rows of small.csv");
    assertThat(rmse(16, (int) Run.figure(text, "systematic +N = (\\d+)"), small))
        .isCloseTo(0.001, withinPercentage(15));
    assertThat(Run.figure(text, "systematic +N = (\\d+)")).isLessThan(150);
  }

  @Test
  void aFileThatDoesNotFitTheBlockIsRefused() throws IOException {
    Run.dithergen(
            QUICK, "--input", Files.writeString(folder.resolve("a.csv"), "0.5,1.5\n"), "-o", folder)
        .refused("1.5");
    Run.dithergen(
            QUICK,
            "--input",
            Files.writeString(folder.resolve("b.csv"), "0.5\n0.25\n"),
            "-o",
            folder)
        .refused("b.csv");
  }

  @Slow
  @Test
  void theCheapestDesignMayBeTheBinaryOneAndItsCommandRuns() {
    String text =
        Run.dithergen(
                QUICK,
                "--target-rmse 0.06 --synth --target ecp5 --reset async -o",
                folder.resolve("report"))
            .ok();
    String command =
        text.lines()
            .filter(line -> line.startsWith("dithergen generate"))
            .findFirst()
            .orElseThrow();
    assertThat(command).isEqualTo("dithergen generate binary-multiplier --width 3 --reset async");
    assertThat(Run.figure(text, "(?m)^binary-multiplier +3 +- +(\\d+)"))
        .isEqualTo(Run.figure(text, "of these, with (\\d+)"));
    Run.dithergen(command.replace("dithergen ", ""), "-o", folder.resolve("ip")).ok();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "multiplier scheme=dither width=16 length=12",
        "multiplier scheme=stochastic width=32 length=5 lfsr-bits=127",
        "circuit expr=a*b*c*d*e scheme=stochastic width=24 length=3",
        "rounder scheme=systematic order=shuffled length=4",
        "rounder scheme=feedback length=3 lanes=2",
        "converter scheme=dither length=4",
        "mx scheme=systematic length=8"
      })
  void threadsThatShareOnePointGiveItsFigures(String line) {
    Design design = Designs.of(line);
    assertThat(ErrorPoint.measure(design, Operands.UNIFORM, 100, 16, Engine.MODEL, 3))
        .isEqualTo(ErrorPoint.measure(design, 100, 16, Engine.MODEL));
  }
}
