package org.dithergen.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dithergen.testing.TensorFiles.floats;
import static org.dithergen.testing.TensorFiles.gaussian;
import static org.dithergen.testing.TensorFiles.npy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.dithergen.cli.ClassArchiveRun;
import org.dithergen.model.ConverterModel;
import org.dithergen.model.MxModel;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.ScaleRule;
import org.dithergen.support.Digest;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.testing.TensorFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The results of quantize are the hardware's, and its figures are true. */
class QuantizeTest {
  @TempDir private Path folder;

  private Path input(String shape, float... values) throws IOException {
    return Files.write(folder.resolve("in.npy"), npy("<f4", false, shape, floats(values)));
  }

  /** The file, and then the report. */
  private List<Object> quantize(Path input, String options) throws IOException {
    Path output = folder.resolve("out.npz");
    String report = Run.dithergen("quantize --json", input, options, "-o", output).ok();
    return List.of(Digest.of(Files.readAllBytes(output)), report.replaceAll("\"engine\".*", ""));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--to e4m3",
        "--scheme stochastic --lanes 7",
        "--scheme feedback --channels 1000 --scale auto",
        "--mx --to e2m1 --codes",
        "--to nvfp4 --scale-per 16x16",
        "--to int4 --scale-per 7x9 --step 77 --codes"
      })
  void threadsChangeNothing(String options) throws IOException {
    Path input = input("1500, 101", gaussian(151_500));
    assertThat(quantize(input, options + " -j 5"))
        .isEqualTo(quantize(input, options + " -j 1"))
        .isNotEqualTo(quantize(input, options + " --seed 2"));
  }

  @Slow
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--to e4m3 --lanes 3 --channels 5 --scale 100",
        "--mx --to e2m1 --lanes 4 --codes",
        "--to nvfp4 --lanes 2 --codes",
        "--to nvfp4 --scale-per 16x16 --from bf16 --scheme nearest-even",
        "--to mxint8 --order nested --step 2",
        "--to int4 --scale-per row --scheme dither --codes"
      })
  void verilatorGivesTheSameBytes(String options) throws IOException {
    float[] values = gaussian(70_700);
    values[5] = Float.NEGATIVE_INFINITY;
    values[500] = Float.intBitsToFloat(0xffc00001);
    Path input = input("700, 101", values);
    assertThat(quantize(input, options + " --simulator verilator"))
        .isEqualTo(quantize(input, options));
  }

  /** Across chunks, and with each row filled up to whole blocks. */
  @Test
  void mxBlocksLieAlongTheLastAxis() throws IOException {
    float[] values = gaussian(1900 * 40);
    Run.dithergen(
            "quantize --mx --to e2m3", input("1900, 40", values), "-o", folder.resolve("out.npy"))
        .ok();
    MxModel model =
        new MxModel(
            new MxSpec(
                ConverterSpec.of(FloatFormat.FP32, FloatFormat.E2M3, Rounding.SYSTEMATIC)
                    .withLength(32),
                ScaleRule.NO_CLIP));
    float[] expected = new float[values.length];
    for (int first = 0; first < values.length; first += first % 40 == 0 ? 32 : 8) {
      int start = first;
      int count = first % 40 == 0 ? 32 : 8;
      MxModel.Block block =
          model.convert(
              IntStream.range(0, 32)
                  .mapToLong(i -> i < count ? FloatFormat.FP32.encode(values[start + i]) : 0)
                  .toArray());
      for (int i = 0; i < count; i++) {
        expected[first + i] =
            (float)
                (FloatFormat.E2M3.decode(block.elements().get(i)) * MxSpec.scale(block.scale()));
      }
    }
    assertThat(folder.resolve("out.npy"))
        .hasBinaryContent(npy("<f4", false, "1900, 40", floats(expected)));
  }

  @Test
  void eachTensorStartsABlockAndNoneRepeatsAnothersDraws() throws IOException {
    float[] thirds = new float[100];
    Arrays.fill(thirds, 4 / 3f);
    byte[] array = npy("<f4", false, "100,", floats(thirds));
    Path input =
        Files.write(
            folder.resolve("in.npz"),
            TensorFiles.zip(
                ZipEntry.STORED, List.of(Map.entry("a.npy", array), Map.entry("b.npy", array))));
    Run.dithergen("quantize --to e2m1 -N 64 --codes", input, "-o", folder.resolve("out.npz")).ok();
    ConverterModel model =
        new ConverterModel(
            ConverterSpec.of(FloatFormat.FP32, FloatFormat.E2M1, Rounding.SYSTEMATIC)
                .withLength(64));
    byte[] codes = new byte[228];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = (byte) model.convert(FloatFormat.FP32.encode(4 / 3f));
    }
    try (ZipFile archive = new ZipFile(folder.resolve("out.npz").toFile())) {
      assertThat(archive.getInputStream(archive.getEntry("b.npy")))
          .hasBinaryContent(npy("|u1", false, "100,", Arrays.copyOfRange(codes, 128, 228)));
    }
  }

  /** The values become 1, -0, 0, 448, NaN, NaN, -3 and 2. */
  @Test
  void theFiguresAreThoseOfTheValues() throws IOException {
    Path input = input("8,", 1.03125f, -0x1p-11f, 0, 450, 1000, Float.NaN, -3, 2);
    Run run =
        Run.dithergen(
            "quantize --json --scheme nearest-even --to e4m3",
            input,
            "-o",
            folder.resolve("out.npy"));
    double squares = 0x1p-10 + 0x1p-22 + 4;
    double power = 1.03125 * 1.03125 + 0x1p-22 + 450 * 450 + 13;
    Map.of(
            "bias",
            (-0x1p-5 + 0x1p-11 - 2) / 6,
            "rmsError",
            Math.sqrt(squares / 6),
            "snrDb",
            10 * Math.log10(power / squares),
            "gain",
            (1.03125 + 450 * 448 + 13) / power,
            "overflowed",
            0.25,
            "toZero",
            0.125,
            "notFinite",
            1.0)
        .forEach(
            (key, value) ->
                assertThat(Run.figure(run.ok(), key + "\": ([^,\n]+)"))
                    .as(key)
                    .isCloseTo(value, within(1e-12)));
    assertThat(run.err()).contains("1 finite value(s) became infinite or NaN", "--saturate");
    assertThat(
            Run.dithergen(
                    "quantize --scheme nearest-even --to e4m3 --scale auto",
                    input,
                    "-o",
                    folder.resolve("out.npy"))
                .ok())
        .containsPattern("in +fp32 +8 +0.25 .* 0% +12.5%");
  }

  @Slow
  @Test
  void memoryDoesNotGrowWithTheTensor() throws IOException {
    Path input =
        Files.write(folder.resolve("in.npy"), npy("<f4", false, "30000000,", floats(1.1f)));
    try (java.io.RandomAccessFile file = new java.io.RandomAccessFile(input.toFile(), "rw")) {
      file.setLength(file.length() + 4L * (30_000_000 - 1));
    }
    ProcessBuilder command =
        Run.process("quantize --to e4m3 --scale auto -j 2", input, "-o", folder.resolve("out.npz"));
    command.command().add(1, "-Xmx24m");
    assertThat(Run.of(command).ok()).contains("30000000");
    assertThat(Files.size(folder.resolve("out.npz"))).isGreaterThan(120_000_000);
  }

  @Slow
  @Test
  void theCommandsOfTheClassArchiveAllRun() throws IOException {
    ProcessBuilder command = Run.process();
    command.command().set(command.command().size() - 1, ClassArchiveRun.class.getName());
    assertThat(Run.of(command).ok()).isEmpty();
  }
}
