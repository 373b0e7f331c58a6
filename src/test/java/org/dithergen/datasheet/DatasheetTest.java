package org.dithergen.datasheet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.pack.IpPackage;
import org.dithergen.pack.PackageSpec;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.verilog.Reset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What a datasheet shows is true of the Verilog beside it. */
class DatasheetTest {
  @TempDir private Path folder;

  static Stream<String> designs() {
    return Stream.concat(
        Designs.everyBlock()
            .map(line -> line + (line.startsWith("matmul") ? " length=3 cols=2" : "")),
        Stream.of(
            "averager bipolar=true length=5 entropy=port reset=async reset-active=low",
            "rounder signed=true"));
  }

  private static String page(String line) {
    return IpPackage.files(PackageSpec.of(Designs.of(line + " name=d"))).get("d.md");
  }

  private static String section(String page, String title) {
    return StringUtils.substringBefore(
        StringUtils.substringAfter(page, "\n## " + title + "\n"), "\n## ");
  }

  /** Each port's row of the diagram, with its panels joined. */
  private static Map<String, List<String>> diagram(String page) {
    Map<String, List<String>> rows = new LinkedHashMap<>();
    for (String line :
        StringUtils.substringBetween(section(page, "Timing"), "```\n", "```").lines().toList()) {
      List<String> cells = List.of(line.split(" +"));
      if (!line.isEmpty()) {
        rows.computeIfAbsent(cells.get(0), port -> new ArrayList<>())
            .addAll(cells.subList(1, cells.size()));
      }
    }
    return rows;
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theInstantiationCompilesAndEveryPortIsExplained(String line) throws IOException {
    Design design = Designs.of(line + " name=d");
    GeneratedFolder.write(PackageSpec.of(design), folder, note -> {});
    String page = Files.readString(folder.resolve("d.md"));
    StringBuilder user =
        new StringBuilder(
            "`timescale 1ns / 1ps\n`default_nettype none\nmodule user;\n  reg clk, "
                + design.reset().port()
                + ";\n");
    for (Port port : design.module().ports()) {
      user.append(
          "  %s [%d:0] %s;\n"
              .formatted(port.isInput() ? "reg" : "wire", port.width() - 1, port.name()));
    }
    Files.writeString(
        folder.resolve("user.v"),
        user + StringUtils.substringBetween(page, "```verilog\n", "```") + "endmodule\n");
    assertThat(Run.in(folder, "iverilog -g2005 -Wall -o out -c d.f user.v"))
        .isEqualTo(new Run(0, "", ""));
    assertThat(section(page, "Ports").lines().filter(row -> row.startsWith("| `")))
        .isNotEmpty()
        .allMatch(row -> row.split("\\|")[4].strip().endsWith("."));
  }

  /** The diagram's inputs, played to the Verilog in Icarus, give its outputs. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "rounder signed=true",
        "multiplier length=20",
        "matmul length=2 cols=2",
        "outer rows=2 cols=1 length=9",
        "random"
      })
  void theDiagramIsWhatTheVerilogDoes(String line) {
    Module module = Designs.of(line).module();
    Map<String, List<String>> rows = diagram(page(line));
    List<String> cycles = rows.remove("cycle");
    try (Simulation simulation = Testbench.of(module).simulator(Simulator.ICARUS).start()) {
      Cycles batch = simulation.cycles(Integer.parseInt(cycles.get(cycles.size() - 1)) + 1);
      List<Runnable> checks = new ArrayList<>();
      rows.forEach(
          (port, cells) -> {
            for (int column = 0; column < cells.size(); column++) {
              if (cells.get(column).matches("-?\\d+")) {
                int cycle = Integer.parseInt(cycles.get(column));
                long value = Long.parseLong(cells.get(column));
                if (module.port(port).orElseThrow().isInput()) {
                  // In these designs no input changes in the cycles that are left out.
                  IntStream.range(cycle, batch.count())
                      .forEach(later -> batch.port(port).set(later, value));
                } else {
                  checks.add(
                      () ->
                          assertThat(batch.port(port).get(cycle))
                              .as("%s in cycle %d", port, cycle)
                              .isEqualTo(value));
                }
              }
            }
          });
      simulation.run(batch);
      assertThat(checks).hasSizeGreaterThan(5).allSatisfy(Runnable::run);
    }
  }

  @Test
  void theDiagramWritesFloatsInHexAsTheExampleDoes() {
    assertThat(diagram(page("converter to=e4m3 scheme=nearest-even")))
        .hasEntrySatisfying("x", cells -> assertThat(cells).contains("0x40066666"))
        .hasEntrySatisfying("result", cells -> assertThat(cells).contains("0x40"));
    assertThat(diagram(page("adder interface=axis")).get("s_axis_tdata[31:16]"))
        .allMatch(cell -> cell.matches("-|\\.\\.|0x\\p{XDigit}{4}"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "frc",
        "rounder channels=port",
        "matmul length=3 cols=2",
        "outer",
        "mx packets=true",
        "conv"
      })
  void anAxiTopSaysWhereEachMarkLies(String line) {
    String page = page(line + " interface=axis");
    assertThat(
            Pattern.compile("`[a-z]+_(last|first)`")
                .matcher(page)
                .results()
                .map(MatchResult::group))
        .isNotEmpty()
        .allSatisfy(
            mark ->
                assertThat(page)
                    .containsPattern("\\| " + mark + " \\| `[sm]_axis_\\w*t(last|user)"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"multiplier", "averager bipolar=true entropy=port", "binary-multiplier width=32"})
  void theExampleIsRightAndAgreesWithTheDiagram(String line) {
    String page = page(line);
    Function<String, String[]> row =
        port ->
            StringUtils.substringBetween(page, "| 1 | `" + port + "` | ", " |\n").split(" \\| ");
    double x = Double.parseDouble(row.apply("x")[1]);
    double y = Double.parseDouble(row.apply("y")[1]);
    String[] result = row.apply("result");
    assertThat(Double.parseDouble(result[2]))
        .isCloseTo(line.startsWith("averager") ? (x + y) / 2 : x * y, within(1e-4));
    assertThat(Double.parseDouble(result[1]))
        .isCloseTo(Double.parseDouble(result[2]), within(0.03));
    assertThat(diagram(page).get("result")).contains(result[0]);
  }

  @ParameterizedTest
  @MethodSource("designs")
  void theCombinationalPathsAreThoseThatYosysFinds(String line) throws IOException {
    Design design = Designs.of(line + " name=d");
    GeneratedFolder.write(PackageSpec.of(design), folder, note -> {});
    StringBuilder script =
        new StringBuilder("hierarchy -top d; proc; flatten; memory -nomap; opt_clean");
    List<Port> inputs = design.module().ports().stream().filter(Port::isInput).toList();
    inputs.forEach(
        port ->
            script.append("; select -write %1$s.txt w:%1$s %%coe* o:* %%i".formatted(port.name())));
    Run.in(
            folder,
            "yosys -q -p",
            Run.word(script.toString()),
            Files.readString(folder.resolve("d.f")).strip().replace('\n', ' '))
        .ok();
    List<String> found = new ArrayList<>();
    for (Port port : inputs) {
      Files.readAllLines(folder.resolve(port.name() + ".txt"))
          .forEach(
              output -> found.add("- from `" + port.name() + "` to `" + output.substring(2) + "`"));
    }
    assertThat(
            section(Files.readString(folder.resolve("d.md")), "Combinational paths")
                .lines()
                .filter(row -> row.startsWith("-")))
        .containsExactlyInAnyOrderElementsOf(found);
    if (line.startsWith("rounder")) {
      assertThat(found).containsExactly("- from `out_ready` to `in_ready`");
    }
  }

  @Test
  void whatDoesNotApplyIsLeftOut() {
    assertThat(page("rounder"))
        .doesNotContainIgnoringCase("frame")
        .doesNotContainIgnoringCase("pulse");
    assertThat(page("matmul")).doesNotContainIgnoringCase("frame");
    assertThat(page("counter")).doesNotContain("_ready", "Random bits", "SEED", "## Error");
    assertThat(page("permutation")).doesNotContain("latency", "dropped");
  }

  @Test
  void aDesignTooLongToSimulateSaysSo() {
    assertThat(page("multiplier length=1048576")).contains("the simulation was stopped");
    assertThat(page("multiplier length=4096")).doesNotContain("stopped");
  }

  @Test
  void onlyARandomSchemeIsSaidToCutFractions() {
    assertThat(page("fma scheme=stochastic")).contains("first cut");
    assertThat(page("fma scheme=nearest-even")).doesNotContain("first cut");
    assertThat(page("adder scheme=stochastic stochastic-mode=a random-bits=2"))
        .contains("counts as that much if it makes it less");
  }

  @Test
  void anExampleOfLargeNumbersShowsTheirFractions() {
    assertThat(page("shaper")).contains("13107.2");
  }

  @Test
  void anExampleHasMoreDigitsOnlyWhereFewerWouldShowAFalseTie() {
    assertThat(section(page("rescale scheme=nearest"), "Example")).contains("| 87.49999997 |");
    assertThat(section(page("function scheme=systematic of=exp(-x) degree=2"), "Example"))
        .contains("| 0.49661 |");
  }

  @Test
  void portsShareARowOnlyIfTheyShareTheirMeaning() {
    ModuleBuilder m = new ModuleBuilder("top");
    List<String> meanings = List.of("Gain.", "Offset.", "Limit.", "Mode.");
    for (int port = 0; port < meanings.size(); port++) {
      m.comment(meanings.get(port)).input("c" + port, 4);
    }
    assertThat(PortTable.of(m.build(), Reset.SYNC_HIGH, Map.of())).contains(meanings);
    assertThat(page("fir lanes=8")).contains("`x0` to `x7`");
  }

  @Test
  void thePageHasWhatItTakesToWireTheBlockUp() {
    assertThat(page("rounder flags=true interface=axis"))
        .containsPattern("\\| `saturated` \\| `m_axis_tdata");
    assertThat(page("dot from=nvfp4")).contains("factors are not in the block", "though all count");
    assertThat(page("rescale scheme=nearest")).contains("87.4999");
  }
}
