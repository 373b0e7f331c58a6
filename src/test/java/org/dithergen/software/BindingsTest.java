package org.dithergen.software;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.PortDriver;
import org.dithergen.testing.Python;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The Python module and the DPI package, each against the RTL. */
@Slow
@Execution(ExecutionMode.CONCURRENT)
class BindingsTest {
  @TempDir private Path folder;

  private void generate(String options) {
    Run.dithergen("generate " + options + " --name d --with c -o", folder).ok();
  }

  /** Rows of real numbers, and what `run` makes of them with these options. */
  private void runOnTheRtl(String options, String values) throws IOException {
    generate(options);
    Python.run(
            folder,
            "import numpy as np; r = np.random.default_rng(1); np.save('x.npy', " + values + ")")
        .ok();
    Run.dithergen(
            "run " + options + " --simulator builtin --input",
            folder.resolve("x.npy"),
            "-o",
            folder.resolve("y.npy"))
        .ok();
  }

  private void python(String script) throws IOException {
    Python.run(
            folder.resolve("model"),
            "import numpy as np, d\nfrom numpy.testing import assert_array_equal as same\n"
                + script)
        .ok();
  }

  private static final String SPREAD =
      "np.append(r.standard_normal(1912) * 2.0 ** r.integers(-22, 14, 1912), [0., -0., 57344, -3e-8, np.nan, 465, 464, 1e-46]).reshape(-1, %s)";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "converter --scheme stochastic | 1 | ",
        "converter --from e5m2fnuz --to e4m3 --lanes 3 --scheme dither | 3 | ",
        "converter --from fp16 --to int8 --scheme feedback | 1 | ",
        "mx --from bf16 --to e2m1 --lanes 2 | 2 | ",
        "nvfp4 --from bf16 | 1 | ",
        "mx --to int8 | 1 | ",
        "rounder --width 12 --bits 4 --signed --channels 5 | 1 | r.integers(-4096, 4097, (2000, 1)) / 512",
        "shaper --width 12 --bits 6 --shaping 2 --channels 2 | 1 | r.integers(-2048, 2048, (2000, 1)) / 64"
      })
  void pythonGivesWhatTheRtlGives(String options, int lanes, String values) throws IOException {
    runOnTheRtl(options, values == null ? SPREAD.formatted(lanes) : values);
    python(
        """
        import pickle
        x, table = np.load('../x.npy'), np.load('../y.npy')
        codes, values = table[:, %1$s:5 * %1$s:4], table[:, %1$s + 1:5 * %1$s:4]
        d._CHUNK = 100
        same(d.Model()(x), values)
        same(d.Model().codes(d.OPERAND.encode(x)), codes)
        model = d.Model()
        model(x[:320])
        for saved in model.copy(), pickle.loads(pickle.dumps(model)), model:
            same(saved(np.asfortranarray(x[320:])), values[320:])
        assert not np.array_equal(d.Model(seed=2)(x), values, equal_nan=True)
        """
            .formatted(lanes));
  }

  @Test
  void pythonMultipliesMatricesAsTheRtlDoes() throws IOException {
    String options = "matmul --bits 3 --signed --variant left-once";
    generate(options + " -N 6 --cols 4");
    python(
        "r = np.random.default_rng(1); np.save('a', r.uniform(-1, 1, (9, 6))); np.save('b', r.uniform(-1, 1, (6, 4)))");
    Path model = folder.resolve("model");
    Run.dithergen(
            "run " + options + " --simulator builtin --left",
            model.resolve("a.npy"),
            "--right",
            model.resolve("b.npy"),
            "-o",
            model.resolve("c.npy"))
        .ok();
    python(
        "m = d.Model(); m.load(np.load('b.npy')); np.testing.assert_allclose(m(np.load('a.npy')), np.load('c.npy'), 1e-12)");
  }

  @Test
  void aCallOfPythonIsAPacketWithItsScalesAndFlags() throws IOException {
    String options = "mx --from e4m3 --to e2m1 --packets --flags --reseed";
    generate(options);
    List<long[]> beats;
    try (PortDriver rtl =
        new PortDriver("mx from=e4m3 to=e2m1 packets=true flags=true reseed=true")) {
      rtl.seed(7);
      IntStream.range(0, 80).forEach(i -> rtl.send(3L * (i % 40), i % 40 == 39 ? 1 : 0));
      beats = rtl.drain().subList(64, 104);
    }
    python(
        """
        m = d.Model()
        m.reseed(7)
        m.codes(3 * np.arange(40))
        ports = m.ports(3 * np.arange(40))
        assert list(ports) == ['result', 'overflow', 'underflow', 'inexact', 'invalid', 'scale']
        same(np.stack(list(ports.values()), 1), np.array(%s)[:, :6])
        for call, bad, why in (m.codes, 256, 'outside 0..255'), (m.codes, 0.5, 'are integers'), (m, 465, 'beyond +/-448'):
            try:
                call([bad])
            except (ValueError, TypeError) as error:
                assert why in str(error)
            else:
                raise AssertionError(bad)
        """
            .formatted(Arrays.deepToString(beats.toArray())));
  }

  @Test
  void aCallOfPythonIsAFrame() throws IOException {
    generate("frc --mask strides");
    List<long[]> beats;
    try (PortDriver rtl = new PortDriver("frc mask=strides")) {
      IntStream.range(0, 70)
          .map(i -> i % 35)
          .forEach(
              i ->
                  rtl.send(21L * i, 21L * i + 7, 21L * i + 14, i == 0 ? 1 : 0, i % 7 == 6 ? 1 : 0));
      beats = rtl.drain();
    }
    python(
"""
m, frame, d._CHUNK = d.Model(), 7 * np.arange(105).reshape(5, 7, 3), 60
same([m.codes(frame), m(frame / 4)], np.array(%s)[:, :3].reshape(2, 5, 7, 3))
np.testing.assert_raises_regex(ValueError, 'rows, columns, 3', m.codes, frame[0])
"""
            .formatted(Arrays.deepToString(beats.toArray())));
  }

  @Test
  void theManualsExampleRuns() throws IOException {
    Run.dithergen(
            "generate converter --to e4m3 --scheme systematic -N 4 --name fp8 --with c -o", folder)
        .ok();
    String example =
        StringUtils.substringBetween(
            Files.readString(Path.of("docs/reference/models.md")), "```python\n", "```");
    Python.run(
            folder.resolve("model"),
            example + "assert y.shape == (2, 4) and (fp8.RESULT.decode(codes) == y).all()")
        .ok();
  }

  /** By the commands at the head of the example. */
  private Run example() throws IOException {
    String commands =
        Files.readString(folder.resolve("model/d_example.sv"))
            .lines()
            .filter(line -> line.startsWith("//   "))
            .map(line -> line.replaceFirst("// +(\\$ )?", ""))
            .collect(joining("\n"));
    ProcessBuilder shell = new ProcessBuilder("sh", "-ec", commands).directory(folder.toFile());
    shell.environment().put("MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0");
    return Run.of(shell);
  }

  @Test
  void theExampleScoreboardPassesAndSeesAWrongResult() throws IOException {
    generate("mx --from bf16 --lanes 4 --packets --reseed --interface axis --user-bits 2");
    assertThat(example().ok()).contains("PASS: 5000 beats");
    Path model = folder.resolve("model/d.c");
    Files.writeString(
        model,
        Files.readString(model)
            .replace(
                "out[lane] = r.code;", "out[lane] = r.code ^ (lane == 2 && r.code % 16 == 9);"));
    Run broken = example();
    assertThat(broken.status()).isNotZero();
    assertThat(broken.out()).containsPattern("FAIL: result2 of beat");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rounder --signed --reset async --reset-active low",
        "converter --scheme stochastic --entropy port --lanes 8 --flags",
        "converter --channels port --interface axis",
        "shaper --shaping hearing --rate 48000 --channels 2 --reseed --flags",
        "frc --interface axis --full-scale",
        "dot --from mxint8 --terms 3 --interface axis",
        "rescale --lanes 2",
        "matmul --reseed --variant separate --signed -N 5 --cols 3"
      })
  @Nightly
  void theExampleScoreboardPasses(String options) throws IOException {
    generate(options);
    assertThat(example().ok()).contains("PASS: 5000 beats");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "fma --to e5m2 --lanes 2 --flags | r.standard_normal((300, 6)) | x[:, :2], x[:, 2:4], x[:, 4:] | [7, 11]",
        "dot --from nvfp4 --terms 3 | r.uniform(-6, 6, (300, 9)) | x[:, :3], x[:, 3:6], *x[:, 6:].T | 10",
        "rescale --to uint8 | r.integers([-9999, 0, 30, 0], [9999, 2**31, 40, 256], (300, 4)) | *x.T | 5"
      })
  void pythonComputesAsTheRtlDoes(String options, String values, String operands, String columns)
      throws IOException {
    runOnTheRtl(options, values);
    python(
        "x, table = np.load('../x.npy'), np.load('../y.npy'); same(d.Model()(%s), table[:, %s])"
            .formatted(operands, columns));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mxfp4", "nvfp4"})
  void pythonTakesScalesAsTheRtlDoes(String format) throws IOException {
    runOnTheRtl(
        "converter --to e5m2 --lanes 2 --from " + format,
        "np.c_[r.choice([0.5, 1.5, -3, 6], (500, 2)), 2.0 ** r.integers(-9, 9, 500) * %s]"
            .formatted(format.equals("nvfp4") ? "r.choice([1, -1.125], 500)" : "1 / 256"));
    python(
        """
        x, table = np.load('../x.npy'), np.load('../y.npy')
        same(d.Model()(x[:, :2], x[:, 2:]), table[:, 4::4])
        np.testing.assert_raises_regex(ValueError, 'share one scale', d.Model(), x[:, :2], [1, 2])
        """);
  }
}
