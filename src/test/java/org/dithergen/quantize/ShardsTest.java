package org.dithergen.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.testing.TensorFiles.contents;
import static org.dithergen.testing.TensorFiles.floats;
import static org.dithergen.testing.TensorFiles.safetensors;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.testing.Run;
import org.dithergen.testing.TensorFiles;
import org.dithergen.testing.TensorFiles.Vector;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Checkpoints that are folders, and the choice of their tensors. */
class ShardsTest {
  private static final String INDEX = "model.safetensors.index.json";
  private static final String NEAREST = "--to e2m1 --scheme nearest-even";
  private static final String MAP =
      "{'layers.1.w':'b.safetensors','layers.0.norm':'a.safetensors','layers.0.w':'a.safetensors'}";

  @TempDir private Path folder;
  private Path model;
  private Path out;

  private static Vector vector(String name, float value) {
    return new Vector(name, "F32", 2, floats(value, -3));
  }

  @BeforeEach
  void makeCheckpoint() throws IOException {
    model = Files.createDirectories(folder.resolve("model"));
    out = folder.resolve("out");
    Files.write(
        model.resolve("a.safetensors"),
        safetensors(vector("layers.0.w", 1.1f), vector("layers.0.norm", 1.1f)));
    Files.write(model.resolve("b.safetensors"), safetensors(vector("layers.1.w", 1.1f)));
    Files.writeString(Files.createDirectory(model.resolve("tokens")).resolve("words.txt"), "a b");
    Files.writeString(Files.createDirectory(model.resolve(".git")).resolve("HEAD"), "old");
    Files.createSymbolicLink(
        model.resolve("config.json"), Files.writeString(folder.resolve("blob"), "{}"));
    index(MAP);
  }

  private void index(String map) throws IOException {
    Files.writeString(
        model.resolve(INDEX),
        ("{'metadata':{'total_size':24,'own':1.50},'weight_map':" + map + "}").replace('\'', '"'));
  }

  private Run quantize(Object... options) {
    return Run.dithergen(
        ArrayUtils.addAll(new Object[] {"quantize", model, NEAREST, "-o", out}, options));
  }

  @ParameterizedTest
  @ValueSource(strings = {"", INDEX})
  void theResultHasTheSameShardsAndTheOtherFiles(String name) throws IOException {
    Run.dithergen("quantize", model.resolve(name), NEAREST, "-o", out).ok();
    assertThat(out.toFile().list())
        .containsExactlyInAnyOrder(
            "a.safetensors", "b.safetensors", INDEX, "config.json", "tokens");
    assertThat(out.resolve("b.safetensors")).hasBinaryContent(safetensors(vector("layers.1.w", 1)));
    assertThat(out.resolve("tokens/words.txt")).hasContent("a b");
    assertThat(Files.isSymbolicLink(out.resolve("config.json"))).isFalse();
    assertThat(out.resolve(INDEX))
        .content()
        .isEqualToIgnoringWhitespace(Files.readString(model.resolve(INDEX)));
  }

  @Test
  void theIndexIsTrueOfCodesAndOfWhatTheyAreDecodedTo() throws IOException {
    quantize("--scale amax --codes --exclude *norm").ok();
    JsonObject index =
        JsonParser.parseString(Files.readString(out.resolve(INDEX))).getAsJsonObject();
    assertThat(index.getAsJsonObject("metadata").get("total_size").getAsInt())
        .isEqualTo(8 + 2 * (1 + 4));
    assertThat(index.getAsJsonObject("weight_map").keySet())
        .hasSize(5)
        .isEqualTo(contents(out).keySet());
    assertThat(index.getAsJsonObject("weight_map").get("layers.1.w_scale").getAsString())
        .isEqualTo("b.safetensors");

    Path decoded = folder.resolve("decoded");
    Run.dithergen("quantize --decode", out, "-o", decoded).ok();
    assertThat(decoded.resolve("b.safetensors"))
        .hasBinaryContent(safetensors(vector("layers.1.w", 1)));
    assertThat(decoded.resolve(INDEX))
        .content()
        .isEqualToIgnoringWhitespace(Files.readString(model.resolve(INDEX)));
  }

  @Test
  void shardsDrawAsOneFileOfTheirTensorsDoes() throws IOException {
    Path whole =
        Files.write(
            folder.resolve("whole.safetensors"),
            safetensors(
                vector("layers.0.w", 1.1f),
                vector("layers.0.norm", 1.1f),
                vector("layers.1.w", 1.1f)));
    Files.delete(model.resolve(INDEX));
    for (int seed = 1; seed < 9; seed++) {
      String command = "quantize --to e4m3 --scheme stochastic --seed " + seed;
      Run.dithergen(command, whole, "-o", folder.resolve("one.npz")).ok();
      Run.dithergen(command, model, "-o", folder.resolve("out" + seed)).ok();
      assertThat(contents(folder.resolve("out" + seed)))
          .isEqualTo(contents(folder.resolve("one.npz")));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "{'w':'../whole.safetensors'} # outside its folder",
        "{'w':'tokens/../../model/a.safetensors'} # outside its folder",
        "{'w':'/a.safetensors'} # outside its folder",
        "{'w':'..\\\\a.safetensors'} # outside its folder",
        "{'w':'c.safetensors'} # c.safetensors",
        "{'layers.1.w':'a.safetensors'} # where that is not",
        "{'w':7} # names no file",
        "{'w':'tokens'} # tokens",
        "{} # no weight_map",
        "{'w' # not the JSON"
      })
  void aFalseIndexIsRefused(String map, String message) throws IOException {
    index(map);
    quantize().refused(message);
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("model", "blob");
  }

  @Test
  void aFaultInTheLastShardLeavesNothing() throws IOException {
    Files.write(
        model.resolve("b.safetensors"),
        safetensors(new Vector("layers.1.w", "F64", 1, TensorFiles.doubles(1e300))));
    quantize().refused("past fp32");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("model", "blob");
  }

  @Test
  void nothingThatIsThereIsWrittenOver() throws IOException {
    Files.writeString(Files.createDirectory(out).resolve("config.json"), "mine");
    quantize().refused("is there already");
    assertThat(out.resolve("config.json")).hasContent("mine");
    Run.dithergen("quantize", model, "-o", model.resolve("inner")).refused("lies within");
    Run.dithergen("quantize", model, "-o", model.resolve("b.safetensors"))
        .refused("is an input too");
  }

  @ParameterizedTest
  @CsvSource({
    "--exclude *norm*, layers.0.w layers.1.w",
    "--include layers.0.*, layers.0.norm layers.0.w",
    "--include *.w --include *.norm --exclude layers.?.w, layers.0.norm",
    "--include layers.[1-9].*, layers.1.w",
    "--include layers.[!1].w, layers.0.w"
  })
  void patternsChooseByWholeNames(String options, String rounded) throws IOException {
    quantize(options).ok();
    Map<String, String> before = contents(model);
    Map<String, String> after = contents(out);
    assertThat(after.keySet())
        .isEqualTo(before.keySet())
        .filteredOn(name -> !after.get(name).equals(before.get(name)))
        .containsExactly(rounded.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '`',
      value = {
        "--exclude norm, did you mean '*norm*'?",
        "--include *.w --include *bias, the names are like 'layers.0.w'",
        "--include layers.0.(w, no tensor's whole name matches",
        "--include *.w --exclude *, check the patterns"
      })
  void aPatternThatChoosesNothingIsRefused(String options, String message) {
    quantize(options).refused(message);
    assertThat(out).doesNotExist();
  }
}
