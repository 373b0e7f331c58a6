package org.dithergen.pack;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Packages;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.verify.UnderTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One top with the parameters W, K and N, as other people's Verilog and tools see it. */
@Slow
@Execution(ExecutionMode.CONCURRENT)
class FamilyTest {
  private static final String ROUNDERS = "rounder --scheme systematic --width 4,7 --bits 3,5 -N 4,";

  @TempDir private Path folder;

  private void generate(String options) {
    Run.dithergen("generate " + options + " --name d -o", folder).ok();
  }

  /** Verilator, Icarus and Yosys on the top with these values, such as W=4. */
  private List<Run> tools(List<String> values) throws IOException {
    String overrides =
        values.stream().map(value -> "." + value.replace("=", "(") + ")").collect(joining(", "));
    Files.writeString(
        folder.resolve("user.v"), "module user; d #(" + overrides + ") u (); endmodule\n");
    return List.of(
        Run.in(
            folder,
            "verilator --lint-only -Wall --top-module d -f d.f -G" + String.join(" -G", values)),
        Run.in(
            folder, "iverilog -g2005 -Wall -o out -s d -c d.f -Pd." + String.join(" -Pd.", values)),
        Run.in(
            folder,
            "yosys -q -p",
            Run.word("hierarchy -check -top user; proc; check -assert user %n"),
            "user.v " + String.join(" ", Files.readAllLines(folder.resolve("d.f")))));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        ROUNDERS,
        "multiplier --scheme systematic --width 1,5 -N 1,6 --reset-active low --reseed"
      })
  void lintIsSilentOnEachMember(String options) throws IOException {
    generate(options);
    List<UnderTest> members = GeneratedFolder.open(folder, note -> {});
    assertThat(members).hasSizeGreaterThan(2);
    for (UnderTest member : members) {
      assertThat(tools(member.rtl().sizes().entrySet().stream().map(Object::toString).toList()))
          .allSatisfy(
              run -> assertThat(run.ok().replaceAll("(?m)^- V.*\n", "") + run.err()).isEmpty());
    }
  }

  @Nightly
  @ParameterizedTest
  @ValueSource(
      strings = {
        "matmul --width 6,8 --bits 2,3 -N 3,8 --cols 2 --interface axis",
        "converter -N 2,16,256 --flags",
        "outer --width 4,9 -N 8,20",
        "counter -N 1,2,3,100",
        "shaper --width 20,24 --bits 16,20 --shaping 2",
        "frc --width 10,12 --bits 6,8 --interface axis",
        "random --width 1,8,32",
        "function --activation tanh --width 6,8 -N 16,64"
      })
  void otherBlocksMakeFamiliesToo(String options) throws IOException {
    lintIsSilentOnEachMember(options);
    assertThat(Run.dithergen("verify --simulator icarus --count 30 --rtl", folder).ok())
        .doesNotContain("FAIL");
  }

  @ParameterizedTest
  @CsvSource({
    "W=5, W_must_be_4_or_7",
    "N=0, N_must_be_4",
    "W=4 K=5, no_member_has_this_W_with_this_K"
  })
  void anyOtherValueStopsEachTool(String values, String why) throws IOException {
    generate(ROUNDERS);
    assertThat(tools(List.of(values.split(" "))))
        .allMatch(run -> run.status() != 0 && (run.out() + run.err()).contains(why));
  }

  @Test
  void aMemberIsTheDesignThatItWouldBeAlone() throws IOException {
    generate(ROUNDERS + " --with c");
    Path alone = folder.resolve("alone");
    Run.dithergen(
            "generate rounder --scheme systematic --width 7 --bits 5 -N 4 --name d_w7_k5_n4 -o",
            alone)
        .ok();
    for (String file : Files.readAllLines(alone.resolve("d_w7_k5_n4.f"))) {
      assertThat(Files.readString(folder.resolve(file)).replaceAll("//.*\n", ""))
          .isEqualTo(Files.readString(alone.resolve(file)).replaceAll("//.*\n", ""));
    }
    String synth = "synth --json --target ecp5 --rtl";
    JsonElement member =
        JsonParser.parseString(Run.dithergen(synth, folder, "--width 7 --bits 5").ok())
            .getAsJsonArray()
            .get(0);
    assertThat(member.getAsJsonObject().get("cells"))
        .isEqualTo(
            JsonParser.parseString(Run.dithergen(synth, alone).ok())
                .getAsJsonObject()
                .get("cells"));
    assertThat(folder.resolve("model/d_w7_k5_n4.c")).exists();
    assertThat(Files.readAllLines(folder.resolve("d.md")))
        .filteredOn(line -> line.contains("| `d_w"))
        .hasSize(3);
    assertThat(Packages.selfTest(folder, "d").ok()).startsWith("PASS");
  }

  @Test
  void eachMemberIsCheckedThroughTheTop() throws IOException {
    generate("rounder --scheme stochastic --width 4,5 --bits 3");
    assertThat(Run.dithergen("prove --rtl", folder).ok())
        .containsPattern("W = 4.* proved .*\n.*W = 5.* proved ");
    Packages.edit(folder.resolve("rtl/d.v"), "(?s)(d_w5\\w+ #.*?)\\.x\\(x\\)", "$1.x(~x)");
    for (String command : List.of("verify --simulator icarus --count 50", "prove")) {
      Run run = Run.of(Run.process(command, "--rtl .").directory(folder.toFile()));
      assertThat(run.status()).as(run.err()).isEqualTo(1);
      assertThat(run.out()).containsPattern("W = 4.* (PASS|proved) .*\n.*W = 5.* FAIL");
    }
  }

  @Test
  void aSeedThatTheTopDoesNotPassOnIsFound() throws IOException {
    generate("rounder --scheme stochastic --width 8, --bits 3");
    Packages.edit(folder.resolve("rtl/d.v"), " #\\(\\.SEED\\(SEED\\)\\)", "");
    assertThat(Packages.verify(folder, "--count 200").status()).isEqualTo(1);
  }

  @Test
  void anAutomaticSeedDependsNeitherOnTheListsNorOnSpelling() {
    ToLongFunction<String> seed =
        line -> {
          Map<String, String> values = new HashMap<>(Map.of("name", "d", "seed", "auto"));
          Stream.of(line.split(" "))
              .forEach(
                  pair ->
                      values.put(
                          StringUtils.substringBefore(pair, "="),
                          StringUtils.substringAfter(pair, "=")));
          Block block = Catalog.block("rounder");
          return PackageSpec.of(block, new Settings(values, Map.of()), block::design)
              .design()
              .seed();
        };
    assertThat(seed.applyAsLong("width=8,12 signed=true lanes=2"))
        .isEqualTo(seed.applyAsLong("width=20,8 length=16,64 signed=True lanes=0x2"))
        .isNotEqualTo(seed.applyAsLong("width=8,12 signed=true lanes=3"));
  }

  @Test
  void whatNoFamilyCanBeIsRefused() {
    String many = IntStream.rangeClosed(1, 17).mapToObj(String::valueOf).collect(joining(","));
    Run.dithergen("generate multiplier --width", many, "-N", many).refused("256 members");
    Run.dithergen("generate rounder --width 8,x").refused("'x'");
    Run.dithergen("generate rounder --width 4,5 --bits 6").refused("bits must be");
    Run.dithergen("generate circuit --width 4,5 --expr W*a").refused("needs the name 'W'");
    Run.dithergen("run rounder --width 12,16 --input sim/weights.csv").refused("takes one design");
  }
}
