package org.dithergen.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.testing.TensorFiles.floats;
import static org.dithergen.testing.TensorFiles.gaussian;
import static org.dithergen.testing.TensorFiles.npy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.dithergen.model.ConverterModel;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One call for each step of a training loop. */
class StepTest {
  private static final int VALUES = 64;

  @TempDir private Path folder;

  private float[] rounded(float[] values, String options) throws IOException {
    Path input =
        Files.write(
            folder.resolve("in.npy"), npy("<f4", false, values.length + ",", floats(values)));
    Run.dithergen("quantize", input, options, "-o", folder.resolve("out.npy")).ok();
    byte[] file = Files.readAllBytes(folder.resolve("out.npy"));
    float[] results = new float[values.length];
    ByteBuffer.wrap(file, file.length - 4 * results.length, 4 * results.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .asFloatBuffer()
        .get(results);
    return results;
  }

  @ParameterizedTest
  @CsvSource({
    "--to e4m3 -N 4, 64",
    "--to e4m3 -N 4 --order nested --lanes 2, 32",
    "--to e2m1 -N 5 --order stride --scheme dither, 64",
    "--to bf16 --scheme stochastic, 1",
    "--to mxfp4 -N 4, 64",
    "--to nvfp4 -N 8 --lanes 4, 16",
    "--to int4 -N 2, 64"
  })
  void aStepIsAPassOverAChannelForEachValue(String options, int channels) throws IOException {
    float[] values = gaussian(VALUES);
    int steps = 11;
    float[] repeated = new float[steps * VALUES];
    for (int i = 0; i < repeated.length; i++) {
      repeated[i] = values[i % VALUES];
    }
    float[] all = rounded(repeated, options + " --channels " + channels);
    for (int step : new int[] {0, 1, 4, 7, 10}) {
      assertThat(rounded(values, options + " --step " + step))
          .isEqualTo(Arrays.copyOfRange(all, step * VALUES, (step + 1) * VALUES));
    }
  }

  /** No run could go through the steps before these. */
  @ParameterizedTest
  @ValueSource(strings = {"stride", "shuffled", "nested"})
  void errorsCancelOverTheStepsOfADrawGroup(String order) throws IOException {
    int length = 16;
    float[] values = new float[VALUES];
    for (int i = 0; i < VALUES; i++) {
      values[i] = 1 + i / (8f * VALUES);
    }
    double[] errors = new double[VALUES];
    for (long step = 1L << 60; step < (1L << 60) + length; step++) {
      float[] results =
          rounded(values, "--to e4m3 -N %s --order %s --step %s".formatted(length, order, step));
      Arrays.setAll(errors, i -> errors[i] + 8 * (results[i] - values[i]));
    }
    assertThat(Arrays.stream(errors))
        .allMatch(error -> Math.abs(error) < 1)
        .anyMatch(error -> error != 0);
  }

  /** So the converter of a bf16 datapath can be compared with the file. */
  @Test
  void underAPowerOfTwoTheSamplesCanStayInTheirOwnFormat() throws IOException {
    ConverterModel model =
        new ConverterModel(
            ConverterSpec.of(FloatFormat.BF16, FloatFormat.E4M3, Rounding.STOCHASTIC));
    float[] values = gaussian(VALUES);
    float[] expected = new float[VALUES];
    for (int i = 0; i < VALUES; i++) {
      values[i] = (float) FloatFormat.BF16.decode(FloatFormat.BF16.encode(values[i]));
      expected[i] =
          (float) FloatFormat.E4M3.decode(model.convert(FloatFormat.BF16.encode(64 * values[i])))
              / 64;
    }
    String options = "--to e4m3 --scheme stochastic --scale 64";
    assertThat(rounded(values, options + " --from bf16"))
        .isEqualTo(expected)
        .isNotEqualTo(rounded(values, options));
  }
}
