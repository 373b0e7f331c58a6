package org.dithergen.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.file.PathUtils;
import org.dithergen.data.InputException;
import org.dithergen.data.InputFile;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.data.Text;
import org.dithergen.data.media.Picture;
import org.dithergen.data.media.Png;
import org.dithergen.data.media.WavReader;
import org.dithergen.data.tensor.Checkpoint;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.Workspace;
import org.dithergen.expr.Formula;
import org.dithergen.hdl.Shape;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.project.Project;
import org.dithergen.project.Suite;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.SpecException;
import org.dithergen.synth.energy.GateNetlist;
import org.dithergen.synth.energy.LibertyException;
import org.dithergen.testing.TensorFiles;

/** Each reader of users' files and text that the project wrote, with sound inputs to start from. */
enum Parser {
  TABLE("table.csv"),
  CODES("codes.csv"),
  HEX("codes.hex"),
  ARRAY("table.npy"),
  NPY("tensor.npy"),
  NPZ("tensors.npz"),
  SAFETENSORS("model.safetensors"),
  INDEX("model.safetensors.index.json"),
  WAV("sound.wav"),
  PNG("picture.png"),
  EXPRESSION("text"),
  BIPOLAR_EXPRESSION("text"),
  MANIFEST("stored.json"),
  MODULE_MANIFEST("mixer.json"),
  TRANSACTIONS("tb/mixer_transactions.json"),
  FAMILY_MANIFEST("narrow.json"),
  SUITE("suite.yaml"),
  PROJECT("chip.yaml"),
  LIBERTY("cells.lib");

  private static final Path STORED = Path.of("src/test/resources");
  private static final Consumer<String> UNHEARD = note -> {};
  private static final int MOST_NUMBERS = 1 << 16;

  private static final String CELLS =
      """
      library (l) { capacitive_load_unit (1, pf); voltage_unit : "1V"; nom_voltage : 2; /* a comment */
        power_lut_template (t) { variable_1 : total_output_net_capacitance; index_1 ("0, 4"); }
        cell (INV) { pin (A) { direction : input; capacitance : 1; }
          pin (Y) { direction : output; function : "!(A & A) + 0";
            internal_power () { related_pin : "A"; when : "A'"; power (t) { values ("10, 30"); } }
            timing () { rise_transition (scalar) { values ("1"); } fall_transition (scalar) { values ("1"); } } } }
        cell (DFF) { ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }
          pin (CK, D) { direction : input; } pin (Q) { direction : output; function : "IQ"; } } }
      """;

  private static final String NETLIST =
      """
      {"ports": {}, "cells": {"a": {"type": "INV", "connections": {"A": [3], "Y": [4]}},
                              "b": {"type": "DFF", "connections": {"CK": [2], "D": [4], "Q": [3]}}}}
      """;

  private final String name;

  Parser(String name) {
    this.name = name;
  }

  /** The stored folder that its file belongs in, if it has one. */
  private Optional<Path> home() {
    return Optional.ofNullable(
            switch (this) {
              case MANIFEST -> "version-1/folder";
              case MODULE_MANIFEST, TRANSACTIONS -> "version-2/mixer";
              case FAMILY_MANIFEST -> "version-4/ip/narrow";
              default -> null;
            })
        .map(STORED::resolve);
  }

  /** Puts into a folder the files that its own file needs beside it. */
  void furnish(Path folder) throws IOException {
    if (home().isPresent()) {
      PathUtils.copyDirectory(home().get(), folder);
    } else if (this == INDEX) {
      Files.write(folder.resolve("a.safetensors"), SAFETENSORS.seeds().get(0));
    }
  }

  private static List<byte[]> texts(String... texts) {
    return Stream.of(texts).map(text -> text.getBytes(UTF_8)).toList();
  }

  List<byte[]> seeds() throws IOException {
    byte[] floats = TensorFiles.floats(0.5f, -1, 0, 0.25f);
    byte[] npy = TensorFiles.npy("<f4", false, "2, 2", floats);
    return switch (this) {
      case TABLE ->
          texts(
              "x,y\n0.5,0.25\n# note\n-1e-3,1\n",
              "Run 7\nsep=;\n\"a\nb\";y\n0,5;1\n",
              ",0,1\n0,0.5,0.25\n1,1,0\n",
              "\"V1\" \"V2\"\n\"a\" 0.5 1\n\"b\" 1 0\n");
      case CODES -> texts("x,y\n0x1f,-3\n1e2,4.0\n");
      case HEX -> texts("// x y\n1f 0_3\nA 4\n");
      case ARRAY -> List.of(npy, TensorFiles.hex("00000802000000020000000201020304"));
      case NPY -> List.of(npy, TensorFiles.npy(">f8", true, "1, 2", floats));
      case NPZ ->
          List.of(
              TensorFiles.zip(ZipEntry.STORED, List.of(Map.entry("w.npy", npy))),
              TensorFiles.zip(
                  ZipEntry.DEFLATED, List.of(Map.entry("w.npy", npy), Map.entry("b.npy", npy))));
      case SAFETENSORS ->
          List.of(
              TensorFiles.safetensors(
                  "{\"__metadata__\":{\"format\":\"pt\"},\"w\":{\"dtype\":\"F32\",\"shape\":[1,2],\"data_offsets\":[0,8]},\"b\":{\"dtype\":\"BF16\",\"shape\":[4],\"data_offsets\":[8,16]}}",
                  floats));
      case INDEX ->
          texts(
              "{\"metadata\":{\"total_size\":16},\"weight_map\":{\"w\":\"a.safetensors\",\"b\":\"a.safetensors\"}}");
      case WAV ->
          List.of(
              TensorFiles.hex(
                  "524946462c00000057415645666d74201000000001000200401f0000007d00000400100064617461080000000100ff7f00800200"),
              TensorFiles.hex(
                  "524946464400000057415645666d742028000000feff0100401f0000007d00000400200016002000040000000300000000001000800000aa00389b7164617461080000000000003f0000803f"));
      case PNG ->
          List.of(
              Png.of(new Picture(3, 2, 3, 8, place -> 7 * place)),
              Png.of(new Picture(2, 2, 1, 16, place -> 999 * place)));
      case EXPRESSION ->
          texts(
              "mix(a, avg(a, b, 1), 1 - b^2) * 0.3", "min(a + b, 1) / max(sqrt(c), abs(a - 2e-1))");
      case BIPOLAR_EXPRESSION ->
          texts("min(max(a*b - c^2/3, -1), 1)", "mix(0.25, abs(a), avg(-b, 0.5))");
      case MANIFEST, MODULE_MANIFEST, TRANSACTIONS, FAMILY_MANIFEST ->
          List.of(Files.readAllBytes(home().orElseThrow().resolve(name)));
      case SUITE -> List.of(Files.readAllBytes(STORED.resolve("version-1/suite.yaml")));
      case PROJECT -> List.of(Files.readAllBytes(STORED.resolve("version-4/chip.yaml")));
      case LIBERTY -> texts(CELLS);
    };
  }

  /**
   * Reads an input to its end, in a furnished folder, and returns the message if it is refused.
   *
   * @throws AssertionError if that message is not one line, apart from the place in an expression
   */
  Optional<String> read(Path folder, byte[] input) throws IOException {
    Path file = Files.write(folder.resolve(name), input);
    try {
      parse(folder, file);
      return Optional.empty();
    } catch (InputException
        | SpecException
        | LibertyException
        | InvalidPathException
        | IOException refusal) {
      String message = String.valueOf(refusal.getMessage());
      if (message.equals("null")
          || (message.lines().count() != 1 && !message.strip().endsWith("^"))) {
        throw new AssertionError("no clear line: " + message, refusal);
      }
      return Optional.of(message);
    }
  }

  private void parse(Path folder, Path file) throws IOException {
    switch (this) {
      case TABLE, ARRAY -> NumberFile.matrix(file, Range.ANY, MOST_NUMBERS, UNHEARD);
      case CODES, HEX -> {
        try (NumberFile table = NumberFile.openCodes(file, UNHEARD)) {
          table.all(table.codes(column -> Shape.signed(12)), MOST_NUMBERS);
        }
      }
      case NPY, NPZ, SAFETENSORS, INDEX -> readTensors(file);
      case WAV, PNG -> readMedium(file);
      case EXPRESSION ->
          Formula.parse(new String(Files.readAllBytes(file), UTF_8), Polarity.UNIPOLAR);
      case BIPOLAR_EXPRESSION ->
          Formula.parse(new String(Files.readAllBytes(file), UTF_8), Polarity.BIPOLAR);
      case MANIFEST, MODULE_MANIFEST, TRANSACTIONS, FAMILY_MANIFEST ->
          GeneratedFolder.open(folder, UNHEARD);
      case SUITE -> Suite.read(file, UNHEARD);
      case PROJECT -> Project.read(file, UNHEARD);
      case LIBERTY ->
          new GateNetlist(Text.read(file), JsonParser.parseString(NETLIST).getAsJsonObject());
    }
  }

  private static void readTensors(Path file) throws IOException {
    try (Workspace workspace = new Workspace()) {
      for (Tensor tensor : Checkpoint.read(file, workspace, UNHEARD).whole().tensors()) {
        try (InputStream data = tensor.data().open()) {
          IOUtils.consume(data);
        }
      }
    }
  }

  private void readMedium(Path file) {
    try (InputFile input = InputFile.open(file)) {
      if (this == WAV && input.isWav()) {
        new WavReader(input).forEachRemaining(frame -> {});
      } else if (this == PNG && input.isPng()) {
        Png.read(input, UNHEARD);
      }
    }
  }
}
