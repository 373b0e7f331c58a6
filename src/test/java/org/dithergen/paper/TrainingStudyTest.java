package org.dithergen.paper;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Order;
import org.dithergen.spec.Rounding;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The study of training, at a small size. */
class TrainingStudyTest {
  private static Storage bf16(Rounding scheme, Order order) {
    return Storage.of(FloatFormat.BF16, 1, scheme, order);
  }

  /**
   * With a constant update, the errors are known: nearest never moves, and the others are unbiased.
   */
  @Test
  void aSumShowsWhatEachSchemeKeeps() {
    assertThat(Recurrence.SUM.run(Storage.FLOAT32, 64, 1).meanSquare()).isLessThan(1e-3);
    assertThat(Recurrence.SUM.run(bf16(Rounding.NEAREST_EVEN, Order.STRIDE), 64, 1).mean())
        .isBetween(-60.0, -45.0);
    assertThat(
            Math.sqrt(
                Recurrence.SUM.run(bf16(Rounding.STOCHASTIC, Order.STRIDE), 64, 1).meanSquare()))
        .isBetween(3.5, 6.0);
    assertThat(
            Math.sqrt(
                Recurrence.SUM.run(bf16(Rounding.SYSTEMATIC, Order.SHUFFLED), 64, 1).meanSquare()))
        .isBetween(0.4, 1.3);
  }

  /** Under a steady gradient of any size, Adam's steps have the size of its rate. */
  @ParameterizedTest
  @CsvSource({"float32, 1", "stochastic, 1", "nearest-even, 1.6"})
  void adamsSecondMomentStallsOnlyWhenRoundedToNearest(String scheme, double gain) {
    Storage second =
        scheme.equals("float32")
            ? Storage.FLOAT32
            : bf16(Spelling.parse(Rounding.class, "scheme", scheme), Order.STRIDE);
    float[] weights = new float[32];
    float[] sums = new float[weights.length];
    Arrays.fill(sums, -3);
    Optimiser adam = Optimiser.adam(weights.length, Storage.FLOAT32, second, 1);
    IntStream.range(0, 4000).forEach(step -> adam.step(weights, sums, 0.001f));
    assertThat(
            IntStream.range(0, weights.length)
                .mapToDouble(i -> weights[i] / 4)
                .average()
                .orElseThrow())
        .isBetween(0.97 * gain, gain == 1 ? 1.03 : 2.5);
  }

  @Slow
  @Test
  void hiddenLayersLearn() {
    Images images = new Images(Images.fashion(Optional.empty()), "t10k", 1000, note -> {});
    StoredTraining.Result result =
        new StoredTraining(List.of(32, 16)).train(images, images, 500, 0.1f, Storage.FLOAT32, 1);
    assertThat(result.accuracy()).isGreaterThan(75);
    assertThat(result.loss()).isLessThan(result.losses().get(0) / 2);
  }

  @Slow
  @Nightly
  @Test
  void theStudySetsTheSchemesSideBySide(@TempDir Path folder) throws IOException {
    Report report = new Report(folder);
    String text =
        new TrainingStudy(
                new TrainingStudy.Size(2, 100, 1000, 4, List.of(List.of())),
                Optional.empty(),
                new Workers(2, new Progress(new PrintWriter(new StringWriter()), false)),
                note -> {})
            .run(report);
    assertThat(Run.figure(text, "\nfloat32 +([\\d.]+)")).isBetween(65.0, 85.0);
    String loss = " +(?:\\S+(?: ± \\S+)? +){2}([\\d.]+)";
    assertThat(Run.figure(text, "e4m3 +nearest-even" + loss))
        .isGreaterThan(Run.figure(text, "e4m3 +systematic, shuffled" + loss) + 0.05);
    assertThat(text).containsPattern("bf16 +stochastic .* \\d+ at \\d+").contains("x += g/1000");
    assertThat(Run.figure(text, "\ne4m3 +2 +([\\d.]+)"))
        .isGreaterThan(2 * Run.figure(text, "\ne4m3 +16 +([\\d.]+)"));
    assertThat(text).containsPattern("e4m3, e5m2 +stochastic");
    assertThat(report.write("title", note -> {})).content().contains("loss-784-10-e4m3.svg");
  }

  @Test
  void thePapersOptionsAreRefused() {
    Run.dithergen("reproduce training --mnist digits").refused("drop --mnist");
    Run.dithergen("reproduce trainig").refused("did you mean 'training'");
  }
}
