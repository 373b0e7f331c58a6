package org.dithergen.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.testing.TensorFiles.floats;
import static org.dithergen.testing.TensorFiles.gaussian;
import static org.dithergen.testing.TensorFiles.npy;
import static org.dithergen.testing.TensorFiles.safetensors;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.testing.TensorFiles.Vector;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Formats side by side, from quantize and from characterize. */
class ComparisonTest {
  private static final int LONG = 70_000;

  @TempDir private Path folder;
  private Path input;

  /** The short tensor has one value that dwarfs the others. */
  @BeforeEach
  void makeTensors() throws IOException {
    float[] spiky = gaussian(40);
    spiky[0] = 30;
    input =
        Files.write(
            folder.resolve("in.safetensors"),
            safetensors(
                new Vector("long", "F32", LONG, floats(gaussian(LONG))),
                new Vector("spiky", "F32", 40, floats(spiky))));
  }

  private List<JsonObject> rows(String options) {
    return JsonParser.parseString(Run.dithergen("quantize --json", input, options).ok())
        .getAsJsonObject()
        .getAsJsonArray("rows")
        .asList()
        .stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  @Test
  void eachRowHasTheFiguresOfARunOfItsOwn() {
    List<JsonObject> rows =
        rows("--to mxfp4,nvfp4,int4,e4m3 --scheme nearest-even,stochastic --random-bits 2,8");
    assertThat(rows).hasSize(4 * 3);
    for (JsonObject row : rows) {
      String options =
          "--to %s --scheme %s"
                  .formatted(row.get("to").getAsString(), row.get("scheme").getAsString())
              + (row.get("randomBits").isJsonNull()
                  ? ""
                  : " --random-bits " + row.get("randomBits"));
      JsonObject own =
          JsonParser.parseString(
                  Run.dithergen("quantize --json", input, options, "-o", folder.resolve("out.npz"))
                      .ok())
              .getAsJsonObject();
      JsonObject worst =
          Collections.min(
              own.getAsJsonArray("tensors").asList().stream()
                  .map(JsonElement::getAsJsonObject)
                  .toList(),
              Comparator.comparingDouble(tensor -> tensor.get("snrDb").getAsDouble()));
      for (String key : List.of("snrDb", "gain", "overflowed")) {
        assertThat(row.get(key))
            .as(options + " " + key)
            .isEqualTo(own.getAsJsonObject("all").get(key));
      }
      assertThat(row.get("worstTensor")).isEqualTo(worst.get("name"));
      assertThat(row.get("worstSnrDb")).isEqualTo(worst.get("snrDb"));
    }
  }

  /** A scale group that is cut short costs a whole scale. */
  @ParameterizedTest
  @CsvSource({
    "e4m3, 320",
    "mxfp4, 176",
    "mxfp6, 256",
    "nvfp4, 216",
    "int4, 192",
    "int8 --scale-per 1x16, 416"
  })
  void bitsCountTheScalesAndTheFactors(String format, int bits) {
    assertThat(rows("--include spiky --to " + format).get(0).get("bitsPerValue").getAsDouble())
        .isEqualTo(bits / 40.0);
  }

  @Test
  void anOptionGoesToTheRowsThatHaveAUseForIt() {
    assertThat(
            rows(
                    "--to mxfp4,nvfp4,e4m3 --scale-per row,1x32 --scale-rule ocp --scheme nearest-even")
                .stream()
                .map(row -> row.get("to").getAsString() + ": " + row.get("scale").getAsString()))
        .containsExactly(
            "mxfp4: ocp",
            "nvfp4: amax per row, nearest",
            "nvfp4: amax per tensor, nearest",
            "e4m3: amax per row",
            "e4m3: amax per 1x32");
    Run.dithergen("quantize --to mxfp4,mxfp8 --scale-per row", input).refused("drop --scale-per");
    Run.dithergen("quantize --to e4m3,fp5", input).refused("fp5");
    Run.dithergen("quantize --to e4m3 --codes", input).refused("say where with -o");
  }

  @Slow
  @Test
  void synthesisAddsSizesAndAPlot() throws IOException {
    Path report = folder.resolve("report");
    List<JsonObject> rows =
        rows("--to e4m3 --from bf16 --scheme nearest-even,stochastic --synth --report " + report);
    assertThat(rows.get(0).get("size").getAsInt())
        .isBetween(20, rows.get(1).get("size").getAsInt() - 20);
    assertThat(rows.get(0).get("fmaxMHz").getAsDouble()).isGreaterThan(50);
    assertThat(report.resolve("area.csv"))
        .content()
        .hasLineCount(3)
        .contains("nearest-even\"," + rows.get(0).get("size").getAsInt() + ",-3");
    assertThat(report.resolve("area.svg")).content().contains("e4m3, nearest-even", "logic cells");
  }

  @Slow
  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "converter --to e4m3,int8 --random-bits 2,4 # --to e4m3,int8 --random-bits 2,4",
        "mx --to e2m1,int8 # --to mxfp4,mxint8",
        "nvfp4 --tiles # --to nvfp4 --scale-per 16x16"
      })
  void characterizeTakesTensors(String block, String options) {
    assertThat(
            Run.dithergen("characterize", block, "--input", input, "-o", folder.resolve("report"))
                .ok())
        .startsWith(
            Run.dithergen(
                    "quantize --scheme nearest-even,toward-zero,stochastic,systematic",
                    input,
                    options)
                .ok());
    Run.dithergen("characterize", block, "--trials 5 --input", input).refused("drop --trials");
  }

  @Slow
  @Test
  void anArrayIsASignalIfItIsOneColumnAndHasOneFormat() throws IOException {
    Path array = folder.resolve("in.npy");
    Map<String, String> expected =
        Map.of(
            "512, --to e4m3",
            "summed error",
            "512,1 --to e4m3",
            "summed error",
            "256,2 --to e4m3",
            "worst tensor",
            "512, --to e4m3,e5m2",
            "worst tensor");
    for (Map.Entry<String, String> each : expected.entrySet()) {
      String[] parts = each.getKey().split(" ", 2);
      Files.write(array, npy("<f4", false, parts[0], floats(gaussian(512))));
      assertThat(
              Run.dithergen(
                      "characterize converter --scheme stochastic --input",
                      array,
                      parts[1],
                      "-o",
                      folder.resolve("report"))
                  .ok())
          .contains(each.getValue());
    }
  }
}
