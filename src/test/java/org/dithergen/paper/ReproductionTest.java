package org.dithergen.paper;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.Stream;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.text.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class ReproductionTest {
  @TempDir private Path folder;

  /**
   * The whole of reproduce at a small size: one network is trained, and the other is the user's.
   */
  @Test
  @Nightly
  void reproduceJudgesTheClaims() throws IOException {
    Random random = new Random(1);
    List<Path> layers = new ArrayList<>();
    for (int[] shape : new int[][] {{4, 784}, {4, 4}, {10, 4}}) {
      Stream<String> rows =
          Stream.generate(
              () ->
                  random.doubles(shape[1], -1, 1).mapToObj(String::valueOf).collect(joining(",")));
      layers.add(
          Files.write(
              folder.resolve("layer" + layers.size() + ".csv"), rows.limit(shape[0]).toList()));
    }
    Reproduction study =
        new Reproduction(
            new Effort(200, 50, 64, 2, 60, 2, 1),
            Optional.empty(),
            Optional.empty(),
            new Reproduction.Weights(List.of(), List.of()),
            new Reproduction.Weights(layers, List.of()),
            new Workers(2, new Progress(new PrintWriter(new StringWriter()), false)),
            note -> {});
    Report report = new Report(folder.resolve("report"));
    String claims = study.run(report);
    assertThat(claims)
        .contains("the one-layer experiments use Fashion-MNIST")
        .containsPattern("\nholds +Dither variance and EMSE fall as 1/N²")
        .containsPattern("does not hold +Dither has a lower EMSE than deterministic for xy")
        .containsPattern("does not hold +Indexing each element");
    assertThat(Run.figure(claims, "N/s \\+ T⌋ (\\S+)")).isCloseTo(0.55, within(0.05));
    assertThat(Run.figure(claims, "(\\S+)% on Fashion-MNIST")).isGreaterThan(70);
    assertThat(report.write("title", note -> {}))
        .content()
        .contains("784-4-4-10", "variance-three-layer-separate.svg");
  }
}
