package org.dithergen.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.dithergen.testing.Run;
import org.dithergen.verify.Progress;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StudyTest {
  private static final String SMALL =
      "characterize multiplier --scheme stochastic,systematic --operands 300 --trials 20 -N 8..64";

  @TempDir private Path folder;

  private static double figure(String text, String pattern) {
    Matcher matcher = Pattern.compile(pattern).matcher(text);
    assertThat(matcher.find()).as(text).isTrue();
    return Double.parseDouble(matcher.group(1));
  }

  @Test
  void characterizeFindsTheOrdersAndTheSmallestLength() throws Exception {
    String text = Run.dithergen(SMALL, "--target-rmse 0.01 -o", folder).ok();
    assertThat(figure(text, "(?m)^stochastic +-.* (\\S+) ± \\S+$")).isCloseTo(-1, within(0.1));
    assertThat(figure(text, "(?m)^systematic +-.* (\\S+) ± \\S+$")).isCloseTo(-2, within(0.1));
    // The errors are 5/36 of 1/N and 0.221/N^2.
    assertThat(figure(text, "stochastic +N = (\\d+)")).isCloseTo(1389, withinPercentage(2));
    assertThat(figure(text, "systematic +N = (\\d+)")).isCloseTo(47, within(1.0));
    String page = Files.readString(folder.resolve("index.html"));
    assertThat(page).doesNotContain("http");
    for (String plot : List.of("mse", "bias", "variance", "worst", "scc", "progress")) {
      assertThat(page).contains(plot + ".svg", plot + ".csv");
      assertThat(
              DocumentBuilderFactory.newInstance()
                  .newDocumentBuilder()
                  .parse(folder.resolve(plot + ".svg").toFile())
                  .getDocumentElement()
                  .getTextContent())
          .contains("systematic");
    }
    assertThat(folder.resolve("mse.svg"))
        .content()
        .contains("N (pulses", "least for an unbiased scheme");
    assertThat(folder.resolve("mse.csv"))
        .content(UTF_8)
        .startsWith("series,N (pulses or samples),MSE (value");
  }

  @Test
  void figuresDependNeitherOnThreadsNorOnTheEngine() throws IOException {
    Set<String> results = new HashSet<>();
    for (String option : List.of("--jobs 1", "--jobs 3", "--rtl")) {
      Run.dithergen(
              "characterize averager --scheme dither -N 6,16 --operands 50 --trials 10",
              option,
              "-o",
              folder)
          .ok();
      results.add(
          Files.readString(folder.resolve("mse.csv"))
              + Files.readString(folder.resolve("bias.csv")));
    }
    assertThat(results).hasSize(1);
  }

  @Test
  void areaIsPlottedOnRequestAndUsersFilesAreKept() throws IOException {
    Files.writeString(folder.resolve("mse.csv"), "mine");
    assertThat(
            Run.dithergen(
                    "characterize rounder --scheme systematic -N 4 --operands 20 --synth --target ecp5 -o",
                    folder)
                .ok())
        .contains("ecp5 LUTs");
    assertThat(folder.resolve("area.svg")).exists();
    assertThat(folder.resolve("mse.csv")).hasContent("mine");
    Path other = Files.createDirectory(folder.resolve("site"));
    Files.writeString(other.resolve("index.html"), "mine");
    Run.dithergen(SMALL, "-o", other).refused("index.html");
  }

  @Test
  void crossCorrelationFollowsItsDefinition() {
    boolean[] half = {true, true, false, false};
    assertThat(StreamQuality.correlation(half, new boolean[] {true, false, false, false}))
        .isEqualTo(1);
    assertThat(StreamQuality.correlation(half, new boolean[] {false, false, true, false}))
        .isEqualTo(-1);
    assertThat(StreamQuality.correlation(half, new boolean[] {true, false, true, false})).isZero();
  }

  /**
   * The whole of reproduce at a small size: one network is trained, and the other is the user's.
   */
  @Test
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
    assertThat(figure(claims, "N/s \\+ T⌋ (\\S+)")).isCloseTo(0.55, within(0.05));
    assertThat(figure(claims, "(\\S+)% on Fashion-MNIST")).isGreaterThan(70);
    assertThat(report.write("title", note -> {}))
        .content()
        .contains("784-4-4-10", "variance-three-layer-separate.svg");
  }

  @Test
  void progressIsABarOnlyOnATerminal() {
    for (boolean terminal : List.of(true, false)) {
      StringWriter shown = new StringWriter();
      assertThat(
              new Progress(new PrintWriter(shown), terminal)
                  .map("work", List.of(1, 2, 3), 2, x -> 2 * x))
          .containsExactly(2, 4, 6);
      assertThat(shown.toString().contains("\rwork [####")).isEqualTo(terminal);
    }
  }
}
