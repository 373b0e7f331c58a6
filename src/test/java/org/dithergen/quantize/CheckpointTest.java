package org.dithergen.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dithergen.testing.TensorFiles.floats;
import static org.dithergen.testing.TensorFiles.gaussian;
import static org.dithergen.testing.TensorFiles.hex;
import static org.dithergen.testing.TensorFiles.npy;
import static org.dithergen.testing.TensorFiles.safetensors;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.dithergen.model.ConverterModel;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.Run;
import org.dithergen.testing.TensorFiles;
import org.dithergen.testing.TensorFiles.Vector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A checkpoint comes to no harm in silence. */
class CheckpointTest {
  private static final Vector NORM = new Vector("norm.weight", "F32", 2, floats(1, 0.5f));

  @TempDir private Path folder;

  private Run quantize(byte[] file, String options) throws IOException {
    return Run.dithergen(
        "quantize", Files.write(folder.resolve("in"), file), options, "-o", output());
  }

  private Path output() {
    return folder.resolve("out.safetensors");
  }

  private String remarks(byte[] file, String options) throws IOException {
    Run run = quantize(file, options);
    run.ok();
    return run.err();
  }

  @ParameterizedTest
  @CsvSource({
    "w, F8_E4M3, w_scale",
    "a.weight, F8_E4M3, a.weight_scale_inv",
    "a.weight, U8, a.weight_scale_2",
    "a.weight_packed, U8, a.weight_global_scale",
    "w, F8_E5M2, w_scales",
    "a.weight, F8_E4M3, a.input_scale",
    "a.k_proj.weight, I8, a.k_scale",
    "a.qweight, U8, a.scales",
    "a.weight, U8, a.weight.absmax"
  })
  void codesAreKeptWithTheirScales(String name, String dtype, String scale) throws IOException {
    byte[] file =
        safetensors(
            NORM,
            new Vector(scale, "F32", 1, floats(0.00017f)),
            new Vector(name, dtype, 2, hex("5331")));
    for (String options : List.of("--to e2m1", "--to e2m1 --scale 2", "--mx --to e2m1")) {
      assertThat(remarks(file, options + " --scheme nearest-even"))
          .startsWith("note: kept '" + scale + "'")
          .hasLineCount(1);
      assertThat(output()).hasBinaryContent(file);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--to e4m3 --scale auto",
        "--to bf16 --scale 3",
        "--to ieee-e5m6 --scale 3",
        "--mx --to e2m1"
      })
  void ourOwnCodesAreNotRoundedAgain(String options) throws IOException {
    quantize(safetensors(NORM), options + " --codes").ok();
    Run again = quantize(Files.readAllBytes(output()), "--to e2m1 --scale auto");
    assertThat(again.status()).isEqualTo(2);
    assertThat(again.err()).contains("quantized already");
  }

  @ParameterizedTest
  @ValueSource(strings = {"logit_scale", "norm.scale", "a.rescaled"})
  void aParameterThatIsCalledAScaleIsRounded(String name) throws IOException {
    Vector codes = new Vector("a.weight", "I8", 1, hex("01"));
    assertThat(
            remarks(
                safetensors(NORM, new Vector(name, "F32", 1, floats(1.1f)), codes),
                "--to e2m1 --scheme nearest-even"))
        .isEmpty();
    assertThat(output())
        .hasBinaryContent(safetensors(NORM, new Vector(name, "F32", 1, floats(1)), codes));
  }

  @Test
  void aTensorThatBecomesAllZeroIsNamed() throws IOException {
    byte[] file =
        safetensors(
            new Vector("zeros", "F32", 1, floats(0)),
            new Vector("mixed", "F32", 2, floats(1e-5f, 1)),
            new Vector("small", "F32", 2, floats(0, 1e-5f)));
    assertThat(remarks(file, "--to e4m3 --scheme nearest-even"))
        .startsWith("warning: nothing but zeros is left of 'small'; add --scale auto");
    assertThat(remarks(file, "--to e4m3 --scheme nearest-even --scale auto")).isEmpty();
  }

  /** The fp16 number nearest to 3e-6 is 25 x 2^-23, and a step is 2^-9. */
  @Test
  void aCutThatBiasesIsNamedWithItsMend() throws IOException {
    byte[] small = npy("<f2", false, "200000,", hex("3200".repeat(200_000)));
    String options = "--json --to e4m3 --scheme stochastic";
    assertThat(remarks(small, options)).contains("is biased", "--random-bits 14 cuts none");
    assertThat(remarks(small, options + " --random-bits 13")).contains("is biased");
    Run mended = quantize(small, options + " --random-bits 14");
    assertThat(Run.figure(mended.ok(), "gain\": ([^,]+)")).isCloseTo(1, within(0.2));
    assertThat(mended.err()).isEmpty();
  }

  @Test
  void aCutInAnMxBlockIsMeasuredAgainstItsScale() throws IOException {
    byte[] outlier = npy("<f2", false, "32,", hex("0070" + "0040".repeat(31)));
    assertThat(remarks(outlier, "--mx --to e2m1 --scheme stochastic --random-bits 9"))
        .doesNotContain("biased");
    assertThat(remarks(outlier, "--mx --to e2m1 --scheme stochastic --random-bits 8"))
        .contains("--random-bits 9 cuts none");
  }

  @Test
  void ordinaryWeightsGetOnlyTheNoteOnTheDefaultScheme() throws IOException {
    byte[] weights = npy("<f4", false, "5000,", floats(gaussian(5000)));
    assertThat(remarks(weights, "--to e4m3")).contains("--scheme nearest-even").hasLineCount(1);
    assertThat(remarks(weights, "--to e4m3 --scheme systematic")).isEmpty();
    double gained = snr(weights, "--scheme nearest-even") - snr(weights, "");
    assertThat(gained).isBetween(2.5, 4.0);
  }

  private double snr(byte[] file, String options) throws IOException {
    return Run.figure(quantize(file, "--json --to e4m3 " + options).ok(), "snrDb\": ([^,]+)");
  }

  /** With blocks of 2, a generator of 17 bits goes round in 2 x (2^17 - 1) values. */
  @Test
  void aTensorThatOutlastsAGeneratorIsNamed() throws IOException {
    int period = 262_142;
    String options = "--to e4m3 --scheme feedback -N 2 --codes";
    assertThat(remarks(npy("<f2", false, period + ",", hex("553c".repeat(period))), options))
        .isEmpty();
    byte[] longer = npy("<f2", false, period + 1000 + ",", hex("553c".repeat(period + 1000)));
    for (String mend : List.of("", " --lfsr-bits 31")) {
      String remarks = remarks(longer, options + mend);
      byte[] out = Files.readAllBytes(output());
      boolean repeats =
          Arrays.equals(
              out,
              out.length - 1000,
              out.length,
              out,
              out.length - 1000 - period,
              out.length - period);
      assertThat(repeats).isEqualTo(mend.isEmpty());
      assertThat(remarks)
          .matches(repeats ? "warning: .* repeat after 262142 values, .* --lfsr-bits 31\\n" : "");
    }
  }

  @Test
  void sixBitCodesComeWithAWarning() throws IOException {
    byte[] file = npy("<f4", false, "4,", floats(1, 2, 3, 4));
    assertThat(remarks(file, "--to e2m3 --scheme nearest-even --codes")).contains("PyTorch");
    assertThat(remarks(file, "--to e2m3 --scheme nearest-even")).isEmpty();
  }

  /**
   * The bias is rounded before the weight, and so takes the first draws, though it lies behind the
   * scales.
   */
  @Test
  void everyTensorIsAlignedAndNoValueChanges() throws IOException {
    Vector steps = new Vector("steps", "I64", 1, hex("0102030405060708"));
    byte[] file =
        safetensors(
            new Vector("b", "F32", 3, floats(1.3f, 2.7f, -0.4f)),
            new Vector("w", "F32", 9, floats(gaussian(9))),
            steps);
    quantize(file, "--to e4m3 --scale 4 --codes").ok();
    ConverterModel model =
        new ConverterModel(
            ConverterSpec.of(FloatFormat.FP32, FloatFormat.E4M3, Rounding.SYSTEMATIC));
    float[] samples = Arrays.copyOf(new float[] {1.3f, 2.7f, -0.4f}, 265);
    System.arraycopy(gaussian(9), 0, samples, 256, 9);
    byte[] codes = new byte[samples.length];
    for (int i = 0; i < codes.length; i++) {
      codes[i] = (byte) model.convert(FloatFormat.FP32.encode(4 * samples[i]));
    }
    assertThat(TensorFiles.withoutNotes(Files.readAllBytes(output())))
        .isEqualTo(
            safetensors(
                steps,
                new Vector("b_scale", "F32", -1, floats(0.25f)),
                new Vector("w_scale", "F32", -1, floats(0.25f)),
                new Vector("b", "F8_E4M3", 3, Arrays.copyOf(codes, 3)),
                new Vector("w", "F8_E4M3", 9, Arrays.copyOfRange(codes, 256, 265))));
  }

  /**
   * Beside 448, the block's scale is 1. Beside 1.875 it is 2^-8, at which that is clipped to 1.75.
   */
  @Test
  void mxBlocksAreMadeOfTheElementsOwnFormatToo() throws IOException {
    quantize(
            safetensors(
                new Vector("a", "F8_E4M3", 2, hex("7e3f")),
                new Vector("b", "F8_E4M3", 1, hex("3f"))),
            "--mx --to e4m3 --scheme nearest-even")
        .ok();
    assertThat(output())
        .hasBinaryContent(
            safetensors(
                new Vector("a", "F8_E4M3", 2, hex("7e3f")),
                new Vector("b", "F8_E4M3", 1, hex("3e"))));
  }
}
