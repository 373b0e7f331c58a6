package org.dithergen.study;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import javax.xml.parsers.DocumentBuilderFactory;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

@Slow
class CharacterizeTest {
  private static final String SMALL =
      "characterize multiplier --scheme stochastic,systematic --operands 300 --trials 20 -N 8..64";

  @TempDir private Path folder;

  @Test
  void characterizeFindsTheOrdersAndTheSmallestLength() throws Exception {
    String text = Run.dithergen(SMALL, "--target-rmse 0.01 -o", folder).ok();
    assertThat(Run.figure(text, "(?m)^stochastic +-.* (\\S+) ± \\S+$")).isCloseTo(-1, within(0.1));
    assertThat(Run.figure(text, "(?m)^systematic +-.* (\\S+) ± \\S+$")).isCloseTo(-2, within(0.1));
    // The errors are 5/36 of 1/N and 0.221/N^2.
    assertThat(Run.figure(text, "stochastic +N = (\\d+)")).isCloseTo(1389, withinPercentage(2));
    assertThat(Run.figure(text, "systematic +N = (\\d+)")).isCloseTo(47, within(1.0));
    assertThat(folder.resolve("progress.csv")).content().startsWith("series,cycles elapsed,");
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
   * A format with a bit less has twice the step, and so has a fraction that is cut a bit sooner.
   */
  @Test
  void formatsAndRandomBitsMayBeLists() {
    String text =
        Run.dithergen(
                "characterize converter --to e4m3,e5m2 --random-bits 1,2 --scheme nearest-even,stochastic -N 64 --trials 10 -o",
                folder)
            .ok();
    ToDoubleFunction<String> bias =
        curve -> Run.figure(text, Pattern.quote(curve) + " +64 +(\\S+)");
    assertThat(
            bias.applyAsDouble("nearest-even (e5m2)") / bias.applyAsDouble("nearest-even (e4m3)"))
        .isCloseTo(2, within(0.2));
    assertThat(
            bias.applyAsDouble("stochastic (e4m3, R = 1)")
                / bias.applyAsDouble("stochastic (e4m3, R = 2)"))
        .isCloseTo(2, within(0.2));
    assertThat(text).containsOnlyOnce("nearest-even (e4m3)       64").doesNotContain("--to");
    assertThat(
            Run.dithergen(
                    "characterize rounder --random-bits 2,8 --scheme stochastic --signal ramp --operands 20 -o",
                    folder)
                .ok())
        .contains("stochastic (R = 2)", "stochastic (R = 8)");
    Run.dithergen("characterize converter --to e4m3,e5m2 --signal ramp").refused("a single --to");
    Run.dithergen("characterize rounder --random-bits 2,4 --target-rmse 0.1 -o", folder)
        .refused("one number");
  }

  @Test
  void eachColumnIsHeldToItsOwnOperand() throws IOException {
    Path rows = Files.writeString(folder.resolve("rows.csv"), "a,b,c\n1,2,1000\n0.5,3,2000\n");
    String study =
        "characterize fma --to bf16 --scheme stochastic -N 4 --operands 20 --trials 2 --input";
    Run.dithergen(study, rows, "--from e4m3 --addend bf16 -o", folder.resolve("wide")).ok();
    Run.dithergen(study, rows, "--from bf16 --addend e4m3 -o", folder.resolve("narrow"))
        .refused("column 3", "past e4m3");
    Run.dithergen(study.replace("bf16", "e4m3"), rows, "--addend bf16 -o", folder.resolve("small"))
        .refused("row 1", "past the largest result");
  }
}
