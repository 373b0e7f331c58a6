package org.dithergen.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.ip.IpCore;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Transactions;
import org.dithergen.testing.OwnModules;
import org.dithergen.testing.Packages;
import org.dithergen.testing.Python;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Raw codes, marks, folders, and files for $readmemh. */
@Slow
@Execution(ExecutionMode.CONCURRENT)
class CodesTest {
  @TempDir private Path folder;

  private Path file(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text);
  }

  private Run run(String options, String name, String text) throws IOException {
    return Run.dithergen("run " + options + " --input", file(name, text));
  }

  private Run codes(String design, String text) throws IOException {
    return run(design + " --codes --simulator builtin", "in.csv", text);
  }

  @Test
  void allSixtyFourBitsGoInAndComeOut() throws IOException {
    String design = "converter --from int64 --to uint64 --scheme nearest --flags";
    assertThat(
            codes(design, "9007199254740993\n0x7fffffffffffffff\n0xffffffffffffffff\n1.0e3\n").ok())
        .isEqualTo("result,saturated\n9007199254740993,0\n9223372036854775807,0\n0,1\n1000,0\n");
    Python.run(folder, "import numpy as np; np.save('x', np.array([2**64 - 1, 2**53 + 1], '>u8'))")
        .ok();
    Run.dithergen(
            "run converter --from uint64 --to uint64 --scheme nearest --codes --simulator model --input",
            folder.resolve("x.npy"),
            "-o",
            folder.resolve("y.npy"))
        .ok();
    assertThat(
            Python.run(
                    folder, "import numpy as np; y = np.load('y.npy'); print(y.dtype, y.tolist())")
                .ok())
        .isEqualTo("uint64 [[18446744073709551615], [9007199254740993]]\n");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "in.csv | 128 | 128 does not fit the port's 8 signed bits; check the design's parameters, or if these are raw bits",
        "in.csv | 0x100 | 0x100 does not fit",
        "in.csv | 0.5 | 0.5 is no code",
        "in.csv | 1e999999999999 | is no code",
        "in.csv | 1.000 | may part decimals or thousands",
        "in.csv | 7f | '7f' is no code",
        "in.hex | @10 | '@10' is not a word in hex",
        "in.hex | 1 2 | this row has 2 word(s)"
      })
  void whatIsNoCodeIsRefusedWithItsLine(String name, String cell, String why) throws IOException {
    run("rounder --width 8 --bits 4 --signed --codes --simulator model", name, "1\n" + cell + "\n")
        .refused(name + ", line 2", why);
  }

  @Test
  void hexIsReadAsHexOnlyWithCodes() throws IOException {
    String design = "rounder --width 8 --bits 8 --signed --scheme nearest --simulator model";
    assertThat(run(design + " --codes", "x.hex", "// x\r\n10\r\nF_f // last\r\n").ok())
        .isEqualTo("result\n16\n-1\n");
    assertThat(run(design, "x.hex", "10\n").err()).contains("warning", "read as decimal");
  }

  @Test
  void aTestbenchReadsTheHexFilesAndTheRtlAgrees() throws IOException {
    Run.dithergen(
            "generate rounder --width 10 --bits 5 --signed --flags --name d -o",
            folder.resolve("ip"))
        .ok();
    Run.dithergen(
            "run --simulator model --rtl",
            folder.resolve("ip"),
            "--stimulus",
            folder.resolve("in.hex"),
            "-o",
            folder.resolve("out.hex"),
            "--input",
            file("x.csv", "-16\n15.9\n" + "-0.5\n".repeat(38)))
        .ok();
    assertThat(folder.resolve("in.hex")).content().startsWith("// in: x[9:0]\n200\n1fd\n3f0\n");
    assertThat(folder.resolve("out.hex"))
        .content()
        .startsWith("// out: result[4:0] saturated\n10 0\n0f 1\n");
    file(
        "tb.v",
        """
        module tb;
          reg [9:0] in [0:39];
          reg [4:0] out [0:79];
          reg clk = 0, rst = 1;
          integer sent = 0, got = 0, right = 0;
          wire valid, saturated;
          wire [4:0] result;
          d dut (.clk(clk), .rst(rst), .in_valid(sent < 40), .in_ready(), .x(in[sent % 40]),
                 .out_valid(valid), .out_ready(1'b1), .result(result), .saturated(saturated));
          always #1 clk = !clk;
          always @(posedge clk) begin
            rst <= 0;
            sent <= sent + !rst;
            if (valid) got <= got + 1;
            if (valid) right <= right + (result === out[2 * got] && saturated === out[2 * got + 1]);
          end
          initial begin
            $readmemh("../in.hex", in);
            $readmemh("../out.hex", out);
            #200 $display("%0d of %0d", right, got);
            $finish;
          end
        endmodule
        """);
    Run.in(folder.resolve("ip"), "iverilog -o tb.vvp -c d.f ../tb.v").ok();
    assertThat(Run.in(folder.resolve("ip"), "vvp tb.vvp").ok()).startsWith("40 of 40\n");
  }

  @Test
  void marksEndPackets() throws IOException {
    String design = "mx --from e4m3 --to e4m3 --lanes 16 --packets --scheme nearest-even";
    String ones = "56,".repeat(16);
    List<String> marked =
        codes(design, ones + "1\n" + ones + "0\n" + ones + "0\n" + ones + "1\n")
            .ok()
            .lines()
            .skip(1)
            .toList();
    assertThat(marked.stream().map(line -> line.substring(line.length() - 1)))
        .containsExactly("0", "1", "0", "0", "0", "1");
    assertThat(marked.get(1)).startsWith("0,0,");
    Run unmarked = codes(design, StringUtils.chop(ones) + "\n");
    assertThat(unmarked.ok().lines().skip(1)).containsExactlyElementsOf(marked.subList(0, 2));
    assertThat(unmarked.err()).contains("no column in_last");
    Run numbers = run("mx --packets --simulator builtin", "n.csv", "in_last,x\n0,1\n1,2\n1,4096\n");
    assertThat(numbers.ok().lines().skip(1).map(line -> line.split(",", -1)[2]))
        .containsExactly("1", "2", "4096");
    assertThat(numbers.err()).hasLineCount(1);
    run("mx --packets", "n.csv", "x,in_last\n1,2\n").refused("line 2, column 2");
  }

  /** Each channel's four halves sum to 2, which they would not if the marks were lost. */
  @Test
  void marksEndPasses() throws IOException {
    List<String> results =
        codes(
                "rounder --width 3 --bits 2 -N 4 --scheme feedback --channels port --max-channels 8",
                "1,0\n1,1\n".repeat(200))
            .ok()
            .lines()
            .skip(1)
            .toList();
    for (int first = 0; first < results.size(); first += first % 2 == 0 ? 1 : 7) {
      int start = first;
      assertThat(
              IntStream.range(0, 4)
                  .map(pass -> Integer.parseInt(results.get(start + 2 * pass)))
                  .sum())
          .isEqualTo(2);
    }
    assertThat(results).hasSize(400);
  }

  @Test
  void aFolderIsRunAsItIsNow() throws IOException {
    Path ip = folder.resolve("ip");
    Run.dithergen(
            "generate rounder --width 6,8 --bits 4 --scheme nearest --interface axis --name d -o",
            ip)
        .ok();
    String options = "--codes --simulator icarus --rtl " + ip;
    run(options, "x.csv", "40\n")
        .refused("holds a family; pick one member, as with --width 6 --bits 4");
    assertThat(run(options + " --width 6", "x.csv", "40\n").ok()).isEqualTo("result\n10\n");
    assertThat(run(options + " --width 8", "x.csv", "40\n").ok()).isEqualTo("result\n3\n");
    Packages.edit(
        ip.resolve("rtl/d.v"), "\\.s_axis_tdata\\(s_axis_tdata\\)", ".s_axis_tdata(~s_axis_tdata)");
    Run edited = run(options + " --width 6", "x.csv", "40\n");
    assertThat(edited.status()).isEqualTo(1);
    assertThat(edited.err()).contains("disagree");
  }

  @Test
  void matricesGoThroughAFolderAsNumbersOrAsCodes() throws IOException {
    Path ip = folder.resolve("ip");
    String design = "matmul --width 2 --bits 2 --scheme nearest --left-zero 1 --right-zero 1";
    Run.dithergen("generate " + design + " -N 2 --cols 3 -o", ip).ok();
    Function<String, Run> product =
        options ->
            Run.dithergen(
                "run --simulator icarus " + options + " --left",
                folder.resolve("a"),
                "--right",
                folder.resolve("b"));
    file("a", "3 0\n2 2\n");
    file("b", "3 1 0\n2 3 1\n");
    assertThat(product.apply("--codes --rtl " + ip).ok()).isEqualTo("3,-2,-2\n3,2,-1\n");
    file("a", "2 -1\n1 1\n");
    file("b", "2 0 -1\n1 2 0\n");
    assertThat(product.apply("--range -1,2 --rtl " + ip).ok()).isEqualTo("3,-2,-2\n3,2,-1\n");
    product.apply("--range -4,2 --rtl " + ip).refused("needs an engine with --left-zero 2");
    file("b", "2 0\n1 2\n");
    product
        .apply("--range -1,2 --rtl " + ip)
        .refused("has 2 columns, and the folder's engine takes 3");
  }

  @Test
  void anOwnModuleTakesAFileForEachStream() throws IOException {
    Path ip = folder.resolve("ip");
    OwnModules.mixerCore().write(ip);
    String text = "y,a_last,x\n0x20000000000000003,0,-7\n1,1,0x1f\n";
    String one = "--simulator icarus --rtl " + ip;
    String both = one + " --input " + file("ab.csv", text);
    assertThat(run(both + " --stream sums", "ab.csv", text).ok())
        .isEqualTo("sum,last\n-6,0\n-2,1\n");
    assertThat(run(both + " --stream copies", "ab.csv", text).ok())
        .isEqualTo("copy\n36893488147419103235\n1\n");
    run(both, "ab.csv", text).refused("choose one with --stream");
    run(one + " --stream sums", "ab.csv", text).refused("[a, b]; give --input once for each");
    Run broken = run(both + " --stream sums", "ab.csv", text.replace("-7", "-16"));
    assertThat(broken.status()).isEqualTo(1);
    assertThat(broken.err()).hasLineCount(1).contains("x is not -16");
  }

  /** It counts down from each number, for far longer than a run waits for one beat. */
  @Test
  void allThatComesOutOfAnOwnModuleIsAwaited() throws IOException {
    ModuleBuilder m = new ModuleBuilder("countdown");
    Receiver in = m.receiver("in");
    Signal from = in.data("from", 12);
    Sender out = m.sender("out");
    Signal left =
        m.feedback(
            "left",
            12,
            now ->
                Signal.mux(now.eq(0).and(in.valid()), from, now.subtract(out.fire().extend(12))));
    in.ready(left.eq(0));
    out.valid(left.ne(0));
    out.data("number", left);
    IpCore.of(m.build())
        .transactions(
            new Transactions().send("in", Beat.of("from", 1)).expect("out", Beat.of("number", 1)))
        .patience(100)
        .write(folder.resolve("ip"));
    assertThat(
            run("--simulator icarus --rtl " + folder.resolve("ip"), "x.csv", "2\n450\n")
                .ok()
                .lines())
        .hasSize(453)
        .startsWith("number", "2", "1", "450")
        .endsWith("2", "1");
  }

  @Test
  void aModuleWithNoStreamTakesARowForEachCycle() throws IOException {
    ModuleBuilder m = new ModuleBuilder("summing");
    Signal step = m.input("step", Shape.signed(4));
    m.output("sum", m.feedback("total", 4, now -> now.add(step.asUnsigned())).asSigned());
    IpCore.of(m.build()).write(folder.resolve("ip"));
    assertThat(run("--simulator icarus --rtl " + folder.resolve("ip"), "x.csv", "3\n-5\n0\n").ok())
        .isEqualTo("sum\n0\n3\n-2\n");
  }

  @Test
  void aBadRowLeavesBothFilesAlone() throws IOException {
    Path in = file("in.hex", "old");
    Path out = file("out.hex", "old");
    run("rounder --codes --simulator model --stimulus " + in + " -o " + out, "x.csv", "1\n-1\n")
        .refused("line 2");
    assertThat(List.of(in, out)).allSatisfy(each -> assertThat(each).hasContent("old"));
    run("rounder --stimulus " + in + " -o " + in, "x.csv", "1\n").refused("name one file");
    run("rounder --stimulus " + folder.resolve("in.csv"), "x.csv", "1\n")
        .refused("end its name in .hex");
  }
}
