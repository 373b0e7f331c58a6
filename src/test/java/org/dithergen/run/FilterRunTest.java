package org.dithergen.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.dithergen.data.InputFile;
import org.dithergen.data.media.Picture;
import org.dithergen.data.media.Png;
import org.dithergen.data.media.SoundFormat;
import org.dithergen.data.media.WavReader;
import org.dithergen.data.media.WavWriter;
import org.dithergen.testing.Run;
import org.dithergen.testing.TensorFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FilterRunTest {
  private static final String MODEL = "--simulator model";

  @TempDir private Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private static double[] column(String table, String name) {
    int place = List.of(table.lines().findFirst().orElseThrow().split(",")).indexOf(name);
    return table
        .lines()
        .skip(1)
        .mapToDouble(line -> Double.parseDouble(line.split(",")[place]))
        .toArray();
  }

  @ParameterizedTest
  @ValueSource(strings = {"0.5,-0.25,0.125", "0.5\n-0.25\n0.125", "h\n0.5\n-0.25\n0.125\n"})
  void anImpulseGivesTheWeightsInEachColumn(String weights) throws IOException {
    Run run =
        Run.dithergen(
            "run fir --simulator builtin --weights",
            file("w.csv", weights),
            "--input",
            file("x.csv", "-1,0\n0,0.5\n0,0\n0,0\n"));
    assertThat(run.ok()).startsWith("x0,x1,count0,estimate0,exact0,error0,count1,");
    assertThat(column(run.out(), "estimate0")).containsExactly(-0.5, 0.25, -0.125, 0);
    assertThat(column(run.out(), "count1")).containsExactly(0, 64, -32, 16);
    assertThat(run.err()).contains("--taps 3", "--lanes 2", "231 cycles a sample");
  }

  @Test
  void aColumnChoosesTheLengthOfEachRow() throws IOException {
    Path weights = file("w.csv", "0.7");
    Path input = file("x.csv", "note,x,log2_length\n7,0.5,2\n7,0.5,8\n");
    String command = "run fir --scheme deterministic --weights";
    assertThat(
            column(
                Run.dithergen(command, weights, MODEL, "--length-port --input", input).ok(),
                "count"))
        .containsExactly(128, 90);
    Run.dithergen(command, weights, MODEL, "--input", input).refused("add --length-port");
  }

  @Test
  void aFolderTakesAnyWeightsAndTheirCodes() throws IOException {
    Path ip = folder.resolve("ip");
    Run.dithergen("generate fir --taps 2 --width 4 --weight-bits 4 -N 8 -o", ip).ok();
    Path input = file("x.csv", "-8\n0\n");
    assertThat(
            Run.dithergen(
                    "run --codes",
                    MODEL,
                    "--rtl",
                    ip,
                    "--weights",
                    file("w.csv", "3,-5"),
                    "--input",
                    input)
                .ok())
        .isEqualTo("result\n-3\n5\n");
    Run.dithergen(
            "run --codes", MODEL, "--rtl", ip, "--weights", file("w.csv", "3"), "--input", input)
        .refused("there are 1 weights, and the design takes 2");
  }

  @Test
  void soundIsFilteredChannelByChannel() throws IOException {
    Path input = folder.resolve("in.wav");
    Path output = folder.resolve("out.wav");
    try (WavWriter sound =
        new WavWriter(input, new SoundFormat(8000, 2, 16, false, 0), OptionalLong.empty())) {
      for (int frame = 0; frame < 20; frame++) {
        sound.write(24576);
        sound.write(frame % 2 == 0 ? 24576 : -24576);
      }
      sound.commit();
    }
    Run run =
        Run.dithergen(
            "run fir",
            MODEL,
            "--weights",
            file("w.csv", "0.75,0.75"),
            "--input",
            input,
            "-o",
            output);
    run.ok();
    assertThat(run.err()).contains("19 result(s) lay outside [-1, 1]");
    try (InputFile file = InputFile.open(output)) {
      WavReader sound = new WavReader(file);
      assertThat(sound.next()).containsExactly(0.5625, 0.5625);
      sound.forEachRemaining(frame -> assertThat(frame).containsExactly(32767 / 32768.0, 0));
    }
  }

  private Path picture(int colours) throws IOException {
    return Files.write(
        folder.resolve("in.png"), Png.of(new Picture(4, 3, colours, 8, place -> 7 * place + 3)));
  }

  /** The kernel's only weight is right of its middle. */
  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void aPicturesWindowsLieAroundItsPixels(int colours) throws IOException {
    Path output = folder.resolve("out.png");
    Path weights = file("w.csv", "0,0,0\n0,0,0.99999\n0,0,0\n");
    Run.dithergen(
            "run conv --scheme deterministic --simulator builtin --weights",
            weights,
            "--input",
            picture(colours),
            "-o",
            output)
        .ok();
    try (InputFile file = InputFile.open(output)) {
      Picture moved = Png.read(file, note -> {});
      assertThat(List.of(moved.columns, moved.rows, moved.colours)).containsExactly(4, 3, colours);
      for (int place = 0; place < 12 * colours; place++) {
        assertThat(moved.sample(place))
            .isEqualTo(place / colours % 4 == 3 ? 0 : 7 * (place + colours) + 3);
      }
    }
  }

  @Test
  void coloursAreChannelsWhereTheWeightsHaveThree() throws IOException {
    Path weights = file("w.csv", "0.5,0,0\n0,0,-0.5\n");
    String table =
        Run.dithergen("run conv --kernel 1", MODEL, "--weights", weights, "--input", picture(3))
            .ok();
    assertThat(table).startsWith("row,column,count0,").hasLineCount(13);
    assertThat(column(table, "exact1")[5]).isEqualTo(-0.5 * (7 * 17 + 3) / 256);
    Run.dithergen(
            "run conv --kernel 1",
            MODEL,
            "--weights",
            weights,
            "--input",
            picture(3),
            "-o",
            folder.resolve("out.png"))
        .refused("each pixel has 2 results");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "fir # 0.5,1.5 # 0 # scale the weights",
        "fir # 0.5,0.5;0.5,0.5 # 0 # one row or one column",
        "fir # 0.5 # 2 # scale the data",
        "fir --lanes 2 # 0.5 # 0 # 1 column(s) for the 2 operand(s)",
        "conv # 0,0,0,0,0,0,0,0 # 0 # add --kernel",
        "conv # 0,0,0,0;0,0,0,0;0,0,0,0;0,0,0,0;0,0,0,0;0,0,0,0;0,0,0,0;0,0,0,0 # 0 # add --kernel",
        "conv --kernel 3 # 0,0,0,0,0,0,0,0 # 0 # give 3 x 3 for each"
      })
  void whatDoesNotFitIsRefused(String block, String weights, String input, String message)
      throws IOException {
    Run.dithergen(
            "run",
            block,
            MODEL,
            "--weights",
            file("w.csv", weights.replace(';', '\n')),
            "--input",
            file("x.csv", input))
        .refused(message);
  }

  @Test
  void theWeightsAreNeededAndNeverOverwritten() throws IOException {
    Path weights = file("w.csv", "0.5");
    Path input = file("x.csv", "0.5");
    Run.dithergen("run fir --input", input).refused("--weights FILE");
    assertThat(
            Run.dithergen("run fir --input", input, "--weights", weights, "-o", weights).status())
        .isEqualTo(2);
    assertThat(weights).hasContent("0.5");
  }

  @Test
  void aStudyShowsErrorCyclesAndTheResponse() throws IOException {
    Path report = folder.resolve("report");
    String text =
        Run.dithergen(
                "characterize fir --scheme systematic -N 16,1024 --operands 200 --target-rmse 0.002 --weights",
                file("w.csv", "0.5,0.5"),
                "-o",
                report)
            .ok();
    assertThat(text)
        .containsPattern("white noise +systematic +16 +23 ")
        .containsPattern("systematic +1024\\n");
    List<String[]> gains =
        Files.readAllLines(report.resolve("response.csv")).stream()
            .filter(line -> line.startsWith("systematic"))
            .map(line -> line.split(","))
            .toList();
    assertThat(gains)
        .hasSize(128)
        .allSatisfy(
            row ->
                assertThat(Math.pow(10, Double.parseDouble(row[2]) / 20))
                    .isCloseTo(Math.cos(Math.PI * Double.parseDouble(row[1])), within(2e-4)));
  }

  @Test
  void samplesPastFullScaleAreNamed() throws IOException {
    ByteBuffer wav = ByteBuffer.allocate(56).order(ByteOrder.LITTLE_ENDIAN);
    wav.put("RIFF".getBytes(StandardCharsets.US_ASCII))
        .putInt(48)
        .put("WAVEfmt ".getBytes(StandardCharsets.US_ASCII));
    wav.putInt(16)
        .putShort((short) 3)
        .putShort((short) 1)
        .putInt(8000)
        .putInt(32000)
        .putShort((short) 4)
        .putShort((short) 32);
    wav.put("data".getBytes(StandardCharsets.US_ASCII))
        .putInt(12)
        .putFloat(0.5f)
        .putFloat(1.9f)
        .putFloat(-3);
    Run run =
        Run.dithergen(
            "run fir",
            MODEL,
            "--weights",
            file("w.csv", "0.5"),
            "--input",
            Files.write(folder.resolve("in.wav"), wav.array()));
    assertThat(run.ok()).hasLineCount(4);
    assertThat(run.err()).contains("2 sample(s) lay past full scale");
  }

  @Test
  void codesHaveNoDecimalCommas() throws IOException {
    Run run =
        Run.dithergen(
            "run fir --codes",
            MODEL,
            "--weights",
            file("w.csv", "100,200"),
            "--input",
            file("x.csv", "x\n5\n"));
    assertThat(run.ok()).isNotEmpty();
    assertThat(run.err()).doesNotContain("decimals");
  }

  @Test
  void anArraysShapeGivesTheKernel() throws IOException {
    Path weights =
        Files.write(
            folder.resolve("k.npy"), TensorFiles.npy("<f4", false, "4, 1, 2, 2", new byte[64]));
    Run run = Run.dithergen("run conv", MODEL, "--weights", weights, "--input", picture(1));
    assertThat(run.ok()).isNotEmpty();
    assertThat(run.err()).contains("--kernel 2", "--out-channels 4");
    Run.dithergen("run conv --kernel 4", MODEL, "--weights", weights, "--input", picture(1))
        .refused("kernels of 2 x 2");
  }

  @Test
  void aTableThatLiesTheOtherWayRoundGetsAWarning() throws IOException {
    Path weight = file("w.csv", "0.5");
    Path row = file("x.csv", "0.5,0.25,0.125\n");
    assertThat(Run.dithergen("run fir", MODEL, "--weights", weight, "--input", row).err())
        .contains("3 signals of one sample");
    assertThat(Run.dithergen("run conv", MODEL, "--weights", weight, "--input", row).err())
        .contains("end within a line of 32");
    Run.dithergen(
            "run fir",
            MODEL,
            "--weights",
            weight,
            "--input",
            file("long.csv", "0.5,".repeat(1024) + "0.5"))
        .refused("long.csv", "as one column");
  }

  @Test
  void aStudySaysWhenItPlaysOnlyTheStart() throws IOException {
    Path input = file("x.csv", "0.5\n".repeat(30));
    String study = "characterize fir --taps 3 --scheme systematic -N 4 --input";
    assertThat(Run.dithergen(study, input, "--operands 20 -o", folder.resolve("some")).ok())
        .contains("raise --operands");
    assertThat(Run.dithergen(study, input, "--operands 30 -o", folder.resolve("all")).ok())
        .doesNotContain("raise --operands");
  }
}
