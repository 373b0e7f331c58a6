package org.dithergen.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.contract.FloatingPoint;
import org.dithergen.data.NumberFile;
import org.dithergen.spec.FloatFormat;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** run and characterize on the floating-point blocks. */
class FloatRunTest {
  @TempDir private Path folder;

  private Run run(String design, String text, Object... more) throws IOException {
    return Run.dithergen(
        ArrayUtils.addAll(
            new Object[] {
              "run --simulator builtin",
              design,
              "--input",
              Files.writeString(folder.resolve("in.csv"), text)
            },
            more));
  }

  @Test
  void specialsGoInAndComeOut() throws IOException {
    Run run = run("converter --to e5m2 --scheme nearest-even", "x\n1.1\n-0\nNaN\n-Infinity\n1e5\n");
    assertThat(run.ok().lines())
        .containsExactly(
            "x,count,estimate,exact,error",
            "1.1,60,1,1.1,-0.10000000000000009",
            "-0,128,-0,-0,0",
            "nan,127,nan,nan,nan",
            "-inf,252,-inf,-inf,nan",
            "100000,124,inf,100000,inf");
    assertThat(run.err())
        .hasLineCount(1)
        .contains("5 result(s)", "mean error -0.05", "without the 3");
    run("converter --to e5m2", "inf\n", "-o", folder.resolve("out.npy")).ok();
    assertThat(
            NumberFile.matrix(
                folder.resolve("out.npy"),
                new FloatingPoint(FloatFormat.FP32, FloatFormat.FP32).accepted(),
                9,
                note -> {})[0])
        .startsWith(Double.POSITIVE_INFINITY, 124);
  }

  @Test
  void aShortMxBlockIsFilledUpWithANote() throws IOException {
    Run run = run("mx --from bf16 --to e2m1 --scheme nearest --lanes 2", "x1,x0\n48,8.01\n-16,0\n");
    assertThat(run.ok().lines())
        .containsExactly(
            "x0,x1,count0,estimate0,exact0,error0,count1,estimate1,exact1,error1,scale",
            "8.01,48,2,8,8.01,-0.009999999999999787,7,48,48,0,130",
            "0,-16,0,0,0,0,12,-16,-16,0,130");
    assertThat(run.err()).contains("8.01 is not a number of bf16", "4 of its 32");
  }

  @Test
  void aNumberThatTheInputCannotHoldIsRefused() throws IOException {
    run("converter --from fp16 --to e4m3", "1\n70000\n").refused("line 2", "past fp16");
    run("converter --from e3m2 --to e2m1", "1\nnan\n").refused("line 2", "not a plain number");
    run("rounder", "1\nnan\n").refused("line 2", "not a plain number");
  }

  @ParameterizedTest
  @ValueSource(strings = {"converter", "mx"})
  void errorFallsAsTheSchemeSays(String block) {
    String slopes =
        StringUtils.substringAfter(
            Run.dithergen(
                    "characterize",
                    block,
                    "--to e4m3 -N 4..32 --operands 40 --trials 16 -o",
                    folder)
                .ok(),
            "slope");
    assertThat(Run.figure(slopes, "stochastic.* (-[\\d.]+) ± \\S+\n")).isCloseTo(-1, within(0.2));
    assertThat(Run.figure(slopes, "systematic.* (-[\\d.]+) ± \\S+\n")).isCloseTo(-2, within(0.35));
  }

  @Test
  void signalsAreComparedAsForTheRounder() {
    String table =
        Run.dithergen(
                "characterize mx --to e2m1 --scheme stochastic,feedback --signal noise --operands 200 -o",
                folder)
            .ok();
    assertThat(Run.figure(table, "stochastic +([\\d.]+)")).isCloseTo(32 / 6.0, within(1.5));
    assertThat(Run.figure(table, "feedback +([\\d.]+)")).isCloseTo(1 / 6.0, within(0.05));
    Run.dithergen("characterize converter --target-rmse 0.1 -o", folder).refused("has no --width");
    Run.dithergen("characterize converter --signal ramp --lanes 2 -o", folder)
        .refused("drop --lanes");
  }

  @Test
  void aScaleIsANumberInAColumnOfItsOwn() throws IOException {
    String design = "converter --from mxfp4 --to fp16 --lanes 2";
    Run run = run(design, "scale,x0,x1\n1024,1.5,-6\nnan,0,1\n0.3,1,2\n");
    assertThat(run.ok().lines().skip(1))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("1.5,-6,1024,26112,1536,1536,0,"),
            line -> assertThat(line).contains(",nan,nan,nan"),
            line -> assertThat(line).contains(",0.25,0.3,"));
    assertThat(run.err()).contains("0.3 is no power of two");
    run(design, "1,7.5,1\n").refused("line 1, column 2", "past e2m1");
    run(design, "1,2,-4\n").refused("line 1, column 3", "give the scale itself");
    run(design, "nan,2,4\n").refused("line 1, column 1");
  }
}
