package org.dithergen.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.testing.TensorFiles.doubles;
import static org.dithergen.testing.TensorFiles.floats;
import static org.dithergen.testing.TensorFiles.hex;
import static org.dithergen.testing.TensorFiles.npy;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.SplittableRandom;
import org.dithergen.spec.FloatFormat;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Values at the ends of their types, and doubles that no float can stand for. */
class ExtremeValuesTest {
  @TempDir private Path folder;

  private Run quantize(byte[] file, String options) throws IOException {
    return Run.dithergen(
        "quantize", Files.write(folder.resolve("in.npy"), file), options, "-o", output());
  }

  private Path output() {
    return folder.resolve("out.npy");
  }

  /** Each takes -65504 to -65536, which fp16 does not have. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--to e4m3 --scale auto --saturate",
        "--to bf16",
        "--mx --to e2m1 --scale-rule no-clip",
        "--to e5m2 --scale 0.5"
      })
  void aMaskStaysFinite(String options) throws IOException {
    byte[] mask = npy("<f2", false, "2,", hex("fffb 0000"));
    Run run = quantize(mask, options + " --scheme nearest-even");
    run.ok();
    assertThat(output()).hasBinaryContent(mask);
    assertThat(run.err()).contains("1 result(s) lie past").doesNotContain("warning");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--mx --scale-rule no-clip", "--to e4m3 --scale auto"})
  void theLowestFloatStaysFinite(String options) throws IOException {
    byte[] mask = npy("<f4", false, "2,", floats(-Float.MAX_VALUE, 0));
    quantize(mask, options + " --scheme nearest-even").ok();
    assertThat(output()).hasBinaryContent(mask);
  }

  @Test
  void aProductPastFp32IsNoInfinity() throws IOException {
    String report =
        quantize(npy("<f4", false, "1,", floats(3e38f)), "--to e5m2 --scale 4 --scheme toward-zero")
            .ok();
    assertThat(output()).hasBinaryContent(npy("<f4", false, "1,", floats(57344 / 4f)));
    assertThat(report).contains(" -3e+38 ");
  }

  @ParameterizedTest
  @CsvSource({
    "1000, '', false",
    "-Infinity, --saturate, false",
    "1e-200, '', false",
    "NaN, '', true",
    "2, '', true"
  })
  void exactMeansThatNoValueChanged(double other, String options, boolean exact)
      throws IOException {
    String report =
        quantize(
                npy("<f8", false, "2,", doubles(1, other)),
                "--to e4m3 --scheme nearest-even " + options)
            .ok();
    assertThat(report.contains("exact")).isEqualTo(exact);
  }

  /** Just beside the format's numbers and its ties, from the subnormals up. */
  @ParameterizedTest
  @CsvSource({"5, 10, 1", "8, 7, 1", "4, 3, 0.25", "8, 21, 1", "8, 22, 1", "6, 23, 1"})
  void doublesAreRoundedOnce(int exponentBits, int mantissaBits, double scale) throws IOException {
    FloatFormat to = FloatFormat.ieee(exponentBits, mantissaBits);
    SplittableRandom random = new SplittableRandom(1);
    double[] fractions = {0, 0x1p-28, 0.5 - 0x1p-28, 0.5, 0.5 + 0x1p-28, 1 - 0x1p-28};
    double[] values = new double[2000];
    BigDecimal[] steps = new BigDecimal[values.length];
    for (int i = 0; i < values.length; i++) {
      long code = random.nextLong(i % 4 == 0 ? 4 : to.largestCode());
      double step = (to.decode(code + 1) - to.decode(code)) / scale;
      values[i] =
          (to.decode(code) / scale + step * fractions[random.nextInt(fractions.length)])
              * (random.nextBoolean() ? 1 : -1);
      steps[i] = new BigDecimal(step);
    }
    for (Map.Entry<String, RoundingMode> scheme :
        Map.of(
                "nearest-even",
                RoundingMode.HALF_EVEN,
                "nearest",
                RoundingMode.HALF_UP,
                "toward-zero",
                RoundingMode.DOWN)
            .entrySet()) {
      double[] expected = new double[values.length];
      Arrays.setAll(
          expected,
          i ->
              Math.copySign(
                  new BigDecimal(values[i])
                      .divide(steps[i], 0, scheme.getValue())
                      .multiply(steps[i])
                      .doubleValue(),
                  values[i]));
      quantize(
              npy("<f8", false, "2000,", doubles(values)),
              "--to %s --scale %s --scheme %s".formatted(to, scale, scheme.getKey()))
          .ok();
      assertThat(Files.readAllBytes(output()))
          .as(scheme.getKey())
          .isEqualTo(npy("<f8", false, "2000,", doubles(expected)));
    }
  }

  @Test
  void textIsRoundedOnceAndItsErrorsAreTrue() throws IOException {
    Path input = Files.writeString(folder.resolve("in.txt"), "2049.000001\n");
    String report =
        Run.dithergen(
                "quantize --json --to fp16 --scheme nearest-even",
                input,
                "-o",
                folder.resolve("out.txt"))
            .ok();
    assertThat(folder.resolve("out.txt")).hasContent("2050");
    assertThat(Run.figure(report, "bias\": ([^,]+)")).isEqualTo(2050 - 2049.000001);
  }
}
