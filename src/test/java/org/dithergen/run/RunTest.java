package org.dithergen.run;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.support.Words;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class RunTest {
  @TempDir private Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  @Test
  void everyEngineGivesTheSameNumbers() throws IOException {
    Path input = file("in.csv", "id,y,x\nfirst,0.5,0.25\nsecond,0.3,0.9\n");
    List<String> outputs =
        Stream.of(Engine.values())
            .map(
                engine ->
                    Run.dithergen(
                            "run multiplier -N 8 --simulator", Words.of(engine), "--input", input)
                        .ok())
            .distinct()
            .toList();
    assertThat(outputs).hasSize(1);
    assertThat(outputs.get(0))
        .startsWith("x,y,count,estimate,exact,error\n0.25,0.5,1,0.125,0.125,0\n0.9,0.3,")
        .hasLineCount(3);
  }

  @Test
  void anOperandOfOneWarnsOnce() throws IOException {
    Run run =
        Run.dithergen(
            "run encoder --scheme deterministic -N 4 --simulator model --input",
            file("in.csv", "1\n1.0\n"));
    assertThat(run.ok()).endsWith("1,4,1,1,0\n1,4,1,1,0\n");
    assertThat(run.err()).containsOnlyOnce("warning");
  }

  @Test
  void roundersAndBipolarCoresUseTheirOwnUnits() throws IOException {
    assertThat(
            Run.dithergen(
                    "run rounder --scheme nearest --signed --bits 3 --simulator builtin --input",
                    file("r.csv", "-2.75\n3.75\n"))
                .ok())
        .endsWith("-2.75,-3,-3,-2.75,-0.25\n3.75,3,3,3.75,-0.75\n");
    assertThat(
            Run.dithergen(
                    "run multiplier --bipolar --scheme systematic -N 16 --simulator builtin --input",
                    file("b.csv", "-0.5,0.5\n"))
                .ok())
        .endsWith("-0.5,0.5,6,-0.25,-0.25,0\n");
  }

  @Test
  void aLateMistakeLeavesNoOutput() throws IOException {
    Path input = file("in.csv", "0.5,0.5\n".repeat(30_000) + "0.5,1.5\n");
    Path output = file("out.csv", "precious");
    Run.dithergen("run multiplier -N 2 --simulator model --input", input)
        .refused("in.csv, line 30001, column 2", "1.5");
    Run.dithergen("run multiplier -N 2 --simulator model --input", input, "-o", output)
        .refused("line 30001");
    Run.dithergen("run multiplier --input", input, "-o", input).refused("is an input too");
    assertThat(output).hasContent("precious");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @Test
  void operandFilesStreamInConstantMemory() throws IOException {
    Path input = file("in.csv", "0.123456,0.654321\n".repeat(600_000));
    ProcessBuilder small =
        Run.process(
            "run multiplier -N 2 --simulator model --input",
            input,
            "-o",
            folder.resolve("out.csv"));
    small.command().add(1, "-Xmx24m");
    assertThat(Run.of(small).err()).contains("600000 result(s)");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "--signed --range -2,2",
        "--range -2,4",
        "--signed --range -2,4",
        "--range=-2,2 --variant separate --lanes 2"
      })
  void productsComeInTheUsersUnits(String options) throws IOException {
    Run run =
        Run.dithergen(
            "run matmul --bits 14 --simulator builtin",
            options,
            "--left",
            file("a.csv", "1,-2,0.5\n2,0,1\n"),
            "--right",
            file("b.tsv", "1\t2\n-1\t0\n2\t-2\n"));
    double[] product =
        Stream.of(run.ok().split("[,\n]")).mapToDouble(Double::parseDouble).toArray();
    assertThat(product).containsExactly(new double[] {4, 1, 4, 2}, within(0.01));
    assertThat(run.out()).hasLineCount(2);
    assertThat(run.err()).startsWith("Frobenius error 0.00");
  }

  @Test
  void wrongShapesAndRangesAreRefused() throws IOException {
    Path square = file("a.csv", "0.1,0.2\n0.3,-0.4\n");
    Path column = file("b.csv", "0.1\n0.2\n0.3\n");
    Run.dithergen("run matmul --signed --left", square, "--right", column)
        .refused("a.csv, line 1, column 2", "3 x 1");
    Run.dithergen("run matmul --left", square, "--right", square)
        .refused("line 2, column 2", "--signed");
    Run.dithergen("run matmul --range 1,1 --left", square, "--right", square).refused("LO,HI");
    Run.dithergen("run multiplier --input", column).refused("1 column(s)", "x, y");
    Run.dithergen("run counter --input", column).refused("counter is not one");
  }

  @ParameterizedTest
  @CsvSource({"c.NPY,93", "c.npy.gz,1f", "c.tsv,78", "c.csv.gz,1f", "c.gz,1f", "c.txt,78"})
  void theOutputHasTheFormatOfItsName(String name, String firstByte) throws IOException {
    Path output = folder.resolve(name);
    Run.dithergen(
            "run multiplier --scheme systematic -N 8 --simulator model --input",
            file("in.csv", "0.25,0.5\n0.5,0.5\n"),
            "-o",
            output)
        .ok();
    assertThat(HexFormat.of().formatHex(Files.readAllBytes(output))).startsWith(firstByte);
    assertThat(NumberFile.matrix(output, Range.ANY, 100, note -> {}))
        .isDeepEqualTo(
            new double[][] {{0.25, 0.5, 1, 0.125, 0.125, 0}, {0.5, 0.5, 2, 0.25, 0.25, 0}});
  }

  @Test
  void aProductIsLaidOutAsNumPyAndSpreadsheetsExpect() throws IOException {
    Path a = file("a.csv", "1,0\n1,1\n");
    for (String name : List.of("c.npy", "c.tsv")) {
      Run.dithergen(
              "run matmul --simulator model --left", a, "--right", a, "-o", folder.resolve(name))
          .ok();
    }
    assertThat(folder.resolve("c.tsv")).hasContent("1\t0\n2\t1\n");
    assertThat(Files.readString(folder.resolve("c.npy"), ISO_8859_1))
        .hasSize(128 + 4 * 8)
        .containsPattern(
            "NUMPY\1\0v\0\\{'descr': '<f8', 'fortran_order': False, 'shape': \\(2, 2\\), } +\n");
  }

  @Test
  void whatCannotBeWrittenIsRefused() throws IOException {
    Path input = file("in.csv", "0.987654321,0.87654321\n0.99,0.97\n");
    String run = "run binary-multiplier --width 32 --simulator model --input";
    Run.dithergen(run, input, "-o", folder.resolve("c.xlsx")).refused("does not write .xlsx");
    Run.dithergen(run, input, "-o", folder.resolve("c.npy"))
        .refused("does not fit the 64-bit floats");

    assertThat(folder.toFile().list()).containsExactly("in.csv");
  }

  @Test
  void aClosedPipeEndsTheRunQuietlyButAFullDiskDoesNot() throws IOException {
    Path input = file("in.csv", "0.5,0.5\n".repeat(20_000));
    ProcessBuilder builder = Run.process("run multiplier -N 2 --simulator model --input", input);
    Process process = builder.start();
    process.getInputStream().close();
    assertThat(process.getErrorStream()).asString(UTF_8).isEmpty();
    assertThat(process.onExit().join().exitValue()).isZero();
    Process full = builder.redirectOutput(Path.of("/dev/full").toFile()).start();
    assertThat(full.getErrorStream()).asString(UTF_8).contains("could not be written");
    assertThat(full.onExit().join().exitValue()).isEqualTo(2);
  }

  @Test
  void aTableThatAParameterNamesIsNotWrittenOver() throws IOException {
    Path bias = file("bias.csv", "0.25\n");
    Run.dithergen(
            "run matvec --simulator model --weights",
            file("w.csv", "0.5\n"),
            "--bias",
            bias,
            "--input",
            file("x.csv", "0.5\n"),
            "-o",
            bias)
        .refused("is an input too");
    assertThat(bias).hasContent("0.25");
  }

  @Test
  void aMistakenParameterIsNamedBeforeAMissingFile() {
    Run.dithergen("run multiplier --width 99 --input", folder.resolve("none"))
        .refused("width", "99");
    Run.dithergen("run shaper --dither nothing --input", folder.resolve("none")).refused("tpdf");
  }

  @Test
  void whatIsNotTakenAsItWasGivenIsSaid() throws IOException {
    Path input = file("in.csv", "x,scale,shift,zero\n1000,0.0123,0,0\n");
    assertThat(Run.dithergen("run rescale --simulator model --input", input).err())
        .contains("in the order x, multiplier, shift, zero", "0.0123 is given for a whole number");
  }
}
