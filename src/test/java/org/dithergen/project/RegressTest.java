package org.dithergen.project;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import javax.xml.parsers.DocumentBuilderFactory;
import org.dithergen.catalog.Design;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.text.Progress;
import org.dithergen.verify.DesignUnderTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Slow
class RegressTest {
  @TempDir private Path folder;

  private Path suite(String text) throws IOException {
    return Files.writeString(folder.resolve("suite.yaml"), text.replace("; ", "\n"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "blocks: [{block: counter}] | line 1 | 'version' is missing",
        "version: 2; blocks: [] | line 1 | upgrade",
        "version: 1; blokcs: [] | line 2 | did you mean 'blocks'",
        "version: 1; blocks:; - block: multipler | line 3 | did you mean 'multiplier'",
        "version: 1; blocks:; - block: encoder;   widht: 3 | line 4 | did you mean 'width'",
        "version: 1; blocks:; - block: counter;   width: 3 | line 4 | does not apply",
        "version: 1; blocks:; - block: encoder;   N: 4;   width:;   - 8;   - 33 | line 7 | 1..32",
        "version: 1; blocks:; - block: encoder;   N: [] | line 4 | empty list",
        "version: 1; blocks:; - block: encoder;   N: 2;   length: 3 | line 5 | twice",
        "version: 1; count: 0; blocks: [{block: counter}] | line 2 | at least 1",
        "version: 1; blocks: [ | line 2 | not valid YAML"
      })
  void mistakesAreReportedWithTheirLine(String text, String line, String cause) throws IOException {
    Run.dithergen("regress", suite(text)).refused("suite.yaml, " + line + ":", cause);
  }

  @Test
  void shardsInSeparateProcessesCoverEveryCaseOnce() throws Exception {
    runShards("icarus");
  }

  @Nightly
  @Test
  void shardsShareACache() throws Exception {
    assertThat(runShards("verilator").toFile().list())
        .filteredOn(name -> name.startsWith("design-"))
        .hasSize(2);
  }

  /** Returns the cache, which was empty. */
  private Path runShards(String simulator) throws Exception {
    Path suite =
        suite(
            "version: 1; count: 50; simulator: "
                + simulator
                + "; blocks:; - block: counter;   N: [3, 4];   stimulus-seed: [1, 2, 3]");
    Path cache = folder.resolve("cache");
    List<Process> shards = new ArrayList<>();
    for (int shard = 1; shard <= 2; shard++) {
      ProcessBuilder builder =
          Run.process(
                  "regress",
                  suite,
                  "--shard",
                  shard + "/2",
                  "--junit",
                  folder.resolve(shard + ".xml"))
              .directory(folder.toFile());
      builder.environment().put("DITHERGEN_CACHE", cache.toString());
      shards.add(
          builder
              .redirectErrorStream(true)
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start());
    }
    List<String> names = new ArrayList<>();
    for (int shard = 1; shard <= 2; shard++) {
      assertThat(shards.get(shard - 1).waitFor()).isZero();
      org.w3c.dom.NodeList cases =
          DocumentBuilderFactory.newInstance()
              .newDocumentBuilder()
              .parse(folder.resolve(shard + ".xml").toFile())
              .getElementsByTagName("testcase");
      assertThat(cases.getLength()).isPositive();
      IntStream.range(0, cases.getLength())
          .forEach(
              i ->
                  names.add(
                      "dithergen verify "
                          + cases.item(i).getAttributes().getNamedItem("name").getNodeValue()));
    }
    assertThat(names)
        .hasSize(6)
        .containsExactlyInAnyOrderElementsOf(
            Run.dithergen("regress --list", suite).ok().lines().toList());
    return cache;
  }

  @Test
  void oneFailureDoesNotStopTheRest() throws Exception {
    List<Case> cases =
        Designs.suite(
            suite(
                "version: 1; simulator: icarus; count: 20; blocks:; - block: circuit;   N: [3, 4, 5];   expr: 'a * b'"));
    Function<Design, DesignUnderTest> saboteur =
        design -> {
          Map<String, String> files =
              new LinkedHashMap<>(DesignUnderTest.of(design).rtl().verilog());
          files.replaceAll(
              (name, text) ->
                  design.name().endsWith("n3")
                      ? text.replace(".x(b)", ".x(~b)")
                      : design.name().endsWith("n4") ? "<junk & more>" : text);
          return DesignUnderTest.of(design).withSources(files);
        };
    Regression regression =
        Regression.run(
            cases, saboteur, 2, false, new Progress(new PrintWriter(new StringWriter()), false));
    assertThat(regression.results())
        .extracting(Regression.Result::verdict)
        .containsExactly(
            Regression.Verdict.FAILED, Regression.Verdict.ERROR, Regression.Verdict.PASSED);
    assertThat(regression.summary(false))
        .contains(
            "dithergen verify circuit --scheme dither --width 12 -N 3 --expr 'a * b' --count 20 --simulator icarus");
    org.w3c.dom.Document xml =
        DocumentBuilderFactory.newInstance()
            .newDocumentBuilder()
            .parse(new ByteArrayInputStream(regression.junitXml("<\"&>").getBytes(UTF_8)));
    assertThat(xml.getElementsByTagName("failure").getLength()).isEqualTo(1);
  }

  @Test
  void coverageRisesWithTheStimulus() throws IOException {
    Function<Integer, Path> sized = count -> folder.resolve(count + ".yaml");
    List<Double> toggles = new ArrayList<>();
    for (int count : List.of(1, 70_000)) {
      Files.writeString(
          sized.apply(count),
          "version: 1\nblocks: [{block: permutation, order: identity, N: 65536, count: "
              + count
              + "}]");
      Matcher row =
          Pattern.compile("all .* ([\\d.]+)% of \\d+\n")
              .matcher(Run.dithergen("regress --coverage", sized.apply(count)).ok());
      assertThat(row.find()).isTrue();
      toggles.add(Double.parseDouble(row.group(1)));
    }
    assertThat(toggles.get(0)).isLessThan(50);
    assertThat(toggles.get(1)).isGreaterThan(90);
  }

  @Test
  void theNightlySuiteIsLarge() {
    assertThat(Designs.suite(Path.of("sim/nightly.yaml"))).hasSizeGreaterThanOrEqualTo(500);
  }
}
