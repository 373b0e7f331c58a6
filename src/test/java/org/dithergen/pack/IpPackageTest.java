package org.dithergen.pack;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Pairwise;
import org.dithergen.testing.Run;
import org.dithergen.verify.DesignUnderTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class IpPackageTest {
  @TempDir private Path folder;

  /** A block of each kind of stream, and the options that change the testbench. */
  static Stream<String> kindsOfPorts() {
    return Pairwise.eachOnce(
        "{encoder,counter,and-multiplier,matvec weights=0.5;-0.2,mx lanes=8} length=4",
        "multiplier length=1 width=1",
        "{rounder lanes=9 signed=true bits=9 entropy=port,matmul,outer length=4} interface=axis user-bits=70",
        "permutation interface=axis reset=async",
        "rounder scheme=feedback channels=3 random-bits=4",
        "averager bipolar=true length=5 entropy=port reset={sync,async} reset-active={low,high}");
  }

  @Nightly
  @ParameterizedTest
  @MethodSource("org.dithergen.testing.Designs#everyBlock")
  void soItDoesForEveryBlock(String line) throws IOException {
    theTestbenchPassesWithoutJava(line);
  }

  @ParameterizedTest
  @MethodSource("kindsOfPorts")
  void theTestbenchPassesWithoutJava(String line) throws IOException {
    GeneratedFolder.write(PackageSpec.of(Designs.of(line + " name=d")), folder, note -> {});
    assertThat(Run.in(folder, "iverilog -g2005 -Wall -o tb.vvp -c d.f tb/d_tb.v"))
        .isEqualTo(new Run(0, "", ""));
    assertThat(Run.in(folder, "vvp tb.vvp").ok()).startsWith("PASS");
    assertThat(
            ((DesignUnderTest) GeneratedFolder.open(folder, note -> {}).get(0))
                .design()
                .settings()
                .values())
        .isEqualTo(Designs.of(line + " name=d").settings().values());
  }

  @Test
  void theFilesDescribeTheDesign() throws IOException {
    Run.dithergen("generate multiplier --name d -N 100 --reset-active low --seed 9 -o", folder)
        .ok();
    JsonObject manifest =
        JsonParser.parseString(Files.readString(folder.resolve("d.json"))).getAsJsonObject();
    assertThat(manifest.get("formatVersion").getAsInt()).isEqualTo(1);
    assertThat(manifest.getAsJsonArray("ports").toString())
        .contains("\"rst_n\"", "{\"name\":\"result\",\"direction\":\"output\",\"width\":7");
    assertThat(manifest.getAsJsonObject("errorBounds").get("bias").getAsDouble())
        .isBetween(0.001, 0.25);
    assertThat(folder.resolve("d.sdc"))
        .content()
        .contains("create_clock", "{rst_n in_valid x[*] y[*] out_ready}");
    Object core =
        new org.snakeyaml.engine.v2.api.Load(
                org.snakeyaml.engine.v2.api.LoadSettings.builder().build())
            .loadFromString(Files.readString(folder.resolve("d.core")));
    assertThat(
            new Gson()
                .toJsonTree(core)
                .getAsJsonObject()
                .getAsJsonObject("filesets")
                .getAsJsonObject("rtl")
                .getAsJsonArray("files")
                .asList())
        .extracting(JsonElement::getAsString)
        .containsExactlyElementsOf(Files.readAllLines(folder.resolve("d.f")));
    assertThat(new Gson().toJsonTree(core).getAsJsonObject().getAsJsonObject("targets").asMap())
        .allSatisfy(
            (name, target) ->
                assertThat(target.getAsJsonObject().has("flow"))
                    .isEqualTo(!name.equals("default")));
    String command = manifest.get("command").getAsString();
    assertThat(folder.resolve("d.md")).content().contains(command);
    Run.dithergen(command.substring("dithergen ".length()), "-o", folder.resolve("again")).ok();
    assertThat(folder.resolve("again/d.json")).hasSameBinaryContentAs(folder.resolve("d.json"));
  }

  @Test
  void theSeedParameterDoesWhatTheSeedOptionDoes() throws IOException {
    Run.dithergen("generate multiplier --name d -N 10 --seed 5 -o", folder.resolve("five")).ok();
    Run.dithergen("generate multiplier --name d -N 10 -o", folder).ok();
    String bench = Files.readString(folder.resolve("five/tb/d_tb.v"));
    for (int seed : List.of(5, 6)) {
      Files.writeString(
          folder.resolve("own.v"), bench.replace("d dut", "d #(.SEED(64'd" + seed + ")) dut"));
      Run.in(folder, "iverilog -o tb.vvp -c d.f own.v").ok();
      assertThat(Run.in(folder, "vvp tb.vvp").status() == 0).isEqualTo(seed == 5);
    }
  }

  @Test
  void regeneratingRemovesOnlyOurOwnStaleFiles() throws IOException {
    Run.dithergen("generate multiplier --name old -o", folder).ok();
    Files.writeString(folder.resolve("rtl/old_mine.v"), "mine");
    Files.writeString(folder.resolve("notes.json"), "{");
    Files.writeString(folder.resolve("rtl/old_divider.v"), "my edit");
    Run run = Run.dithergen("generate counter --name fresh -o", folder);
    assertThat(run.err()).contains("old_divider.v was edited");
    assertThat(folder.resolve("rtl").toFile().list())
        .containsExactlyInAnyOrder("fresh.v", "old_mine.v", "old_divider.v.edited");
    assertThat(folder.resolve("rtl/old_divider.v.edited")).hasContent("my edit");
    assertThat(folder.toFile().list())
        .contains("notes.json")
        .noneMatch(name -> name.startsWith("old"));
  }

  @Test
  void aForeignFileInTheWayStopsEverything() throws IOException {
    Files.writeString(folder.resolve("d.md"), "mine");
    Run.dithergen("generate counter --name d -o", folder).refused("d.md", "did not write");
    assertThat(folder.toFile().list()).containsExactly("d.md");
  }

  @Test
  void manifestsAreCheckedBeforeTheyAreTrusted() throws IOException {
    Run.dithergen("generate counter -N 4 --name d -o", folder).ok();
    Path manifest = folder.resolve("d.json");
    String text = Files.readString(manifest);
    Files.writeString(manifest, text.replace("\n", "\r\n"), StandardCharsets.UTF_16);
    assertThat(Run.dithergen("verify --simulator icarus --count 9 --rtl", folder).ok())
        .startsWith("PASS");
    Files.writeString(manifest, text.replace("\"formatVersion\": 1", "\"formatVersion\": 99"));
    Run.dithergen("verify --rtl", folder).refused("upgrade dithergen");
    Files.writeString(manifest, text.replace("\"d.f\"", "\"../d.f\""));
    Run.dithergen("generate counter -o", folder).refused("outside its folder");
    Files.writeString(manifest, text.substring(0, 200));
    Run.dithergen("verify --rtl", folder).refused("damaged");
  }
}
