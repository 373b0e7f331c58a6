package org.dithergen.verify;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A check that cannot fail is worth nothing: verify must find faults put there on purpose. */
@Slow
class BrokenRtlTest {
  @TempDir private Path folder;

  private void generate(String block, String file, String before, String after) throws IOException {
    Run.dithergen("generate --name d", block, "-o", folder).ok();
    Path path = folder.resolve("rtl/" + file);
    assertThat(path).content().contains(before);
    Files.writeString(path, Files.readString(path).replace(before, after));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "a stuck bit # d.v # .x(y) # .x(y | 8'd4) # expected result",
        "a fault after a stall # d.v # .clear(accept) # .clear(accept || (out_valid && !out_ready)) # the data changed",
        "an assertion # d.v # endmodule # always @(posedge clk) if (accept) assert (x != 8'd77); endmodule # d.v:\\d+: a check failed .*x != 8'd77"
      })
  void verifyFinds(String fault, String file, String before, String after, String symptom)
      throws IOException {
    generate("multiplier --scheme systematic --width 8 -N 16", file, before, after);
    Path vcd = folder.resolve("fault.vcd");
    Run run = Run.dithergen("verify --count 3000 --rtl", folder, "--waveform", vcd);
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out())
        .startsWith("FAIL d")
        .containsPattern(symptom)
        .contains("cycle ", "repeat: dithergen verify --rtl " + folder + " --count 3000");
    assertThat(vcd).content().contains("$enddefinitions");
  }

  @Nightly
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "an off-by-one # d_timer16.v # NEXT_TO_LAST = 4'd14 # NEXT_TO_LAST = 4'd13 # latency is 17",
        "a dropped result # d.v # counted <= product_pulse_last # counted <= (product_pulse_last && result != 5'd7) # hung",
        "a register that lost its reset # d.v # counted <= 1'b0; # counted <= counted; # no result is due|latency is 0|cycle 1\\)",
        "operands read while idle # d.v # wire accept = in_valid && in_ready # wire accept = (in_valid || x == 8'd77) && in_ready # operation|no result is due"
      })
  void verifyFindsMore(String fault, String file, String before, String after, String symptom)
      throws IOException {
    verifyFinds(fault, file, before, after, symptom);
  }

  @Test
  void thePlainTestbenchFailsToo() throws IOException {
    generate("multiplier --scheme systematic --width 8 -N 16", "d.v", ".x(y)", ".x(y | 8'd32)");
    Run.in(folder, "iverilog -g2005 -o tb.vvp -c d.f tb/d_tb.v").ok();
    Run run = Run.in(folder, "vvp tb.vvp");
    assertThat(run.status()).isNotZero();
    assertThat(run.out()).contains("FAIL");
  }

  @Test
  void aSyntaxErrorIsTheToolsFailure() throws IOException {
    generate("counter -N 4", "d.v", "endmodule", "end module");
    Run run = Run.dithergen("verify --rtl", folder);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("d.v", "syntax error");
  }

  @ParameterizedTest
  @ValueSource(strings = {"verify", "verify --simulator icarus", "prove"})
  void aPortOfAnotherWidthIsRefused(String command) throws IOException {
    generate("spreader -N 6", "d.v", "wire [2:0] count", "wire [3:0] count");
    Run run = Run.dithergen(command, "--rtl", folder);
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(2);
    assertThat(run.err()).contains("port 'count'", "of 3 bits", "of 4 bits");
  }

  @Test
  void aCheckThatFailsAtPowerUpPromisesNoWaveform() throws IOException {
    generate("counter -N 4", "d.v", "endmodule", "initial $fatal(1, \"bad size\");\nendmodule");
    Run run = Run.dithergen("verify --simulator icarus --rtl", folder);
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).contains("FAIL d", "bad size").doesNotContain("waveform");
  }

  @ParameterizedTest
  @CsvSource({"verify,1", "verify --simulator icarus,1", "synth --target ecp5,0"})
  void anIncludeIsFoundInACurrentFolderOfAnyName(String command, int status) throws IOException {
    generate("counter -N 4", "d.v", "endmodule", "`include \"mine.vh\"\nendmodule");
    Path current = Files.createDirectory(folder.resolve("a $HOME; b"));
    Path header =
        Files.writeString(
            current.resolve("mine.vh"), "`ifndef SYNTHESIS\ninitial $stop;\n`endif\n");
    Run run = Run.of(Run.process(command, "--rtl", folder).directory(current.toFile()));
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(status);
    assertThat(run.out().contains("\nmine.vh:2: a check failed (cycle 0): initial $stop;"))
        .isEqualTo(status == 1);
    assertThat(header).exists();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "a wrong field # .x1(s_axis_tdata[27:16]) # .x1(s_axis_tdata[11:0]) # expected result1 .m_axis_tdata.11:8.. = ",
        "padding that is read # .x0(s_axis_tdata[11:0]) # .x0(s_axis_tdata[11:0] ^ {s_axis_tdata[15] != s_axis_tdata[11], 11'd0}) # expected result0",
        "a lost sign # {4{out_skid_result0[3]}} # 4'd0 # expected m_axis_tdata = 0x",
        "a lost tuser # {s_axis_tuser, s_axis_tlast} # {2'd0, s_axis_tlast} # expected m_axis_tuser",
        "a skid buffer that never waits # .out_ready(out_skid_out_ready) # .out_ready(1'b1) # the data changed|fell before|expected"
      })
  void verifyFindsOnAnAxiTop(String fault, String before, String after, String symptom)
      throws IOException {
    generate(
        "rounder --scheme nearest --width 12 --bits 4 --signed --lanes 2 --interface axis --user-bits 2",
        "d.v",
        before,
        after);
    Run run =
        Run.dithergen(
            "verify --simulator icarus --count 300 --rtl",
            folder,
            "--waveform",
            folder.resolve("fault.vcd"));
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out()).containsPattern(symptom);
  }

  /** Each fault shows at only a few inputs among 2^32, or in one block among many. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "a tie # converter --scheme nearest-even # d_round.v # floor[0] # 1'b1",
        "a NaN with a small payload # converter # d_round.v # mantissa != 23'd0 # mantissa[22:1] != 22'd0",
        "the least subnormal # converter --to e4m3 --scheme nearest # d_round.v # {1'b1, mantissa[22:19]} # {exponent != 8'd117 || mantissa != 23'd0, mantissa[22:19]}",
        "the turn of the scale # mx --to e2m1 # d_measure.v # s7_would_clip <= # s7_would_clip <= s6_significand_by1[22:0] == 23'h400000 ||"
      })
  void verifyFindsInFloatingPoint(
      String fault, String block, String file, String before, String after) throws IOException {
    generate(block, file, before, after);
    Run run =
        Run.dithergen(
            "verify --simulator icarus --count 300 --rtl",
            folder,
            "--waveform",
            folder.resolve("fault.vcd"));
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out()).containsPattern("x = 0x.*expected");
  }

  /**
   * The scale is taken a cycle early if the output stalls just as a block follows another with no
   * gap.
   */
  @Test
  void everyCheckTriesAGaplessSourceWithASinkThatStalls() throws IOException {
    generate("mx --to e2m1", "d.v", "if (run_starts) begin", "if (scale_complete) begin");
    assertThat(verify("--simulator icarus --count 200")).contains("expected");
    Run.in(folder, "iverilog -g2005 -o tb.vvp -c d.f tb/d_tb.v").ok();
    assertThat(Run.in(folder, "vvp tb.vvp").out()).contains("FAIL: beat");
  }

  /** What verify says of the folder, which must fail. */
  private String verify(String options) {
    Run run =
        Run.dithergen(
            "verify", options, "--rtl", folder, "--waveform", folder.resolve("fault.vcd"));
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    return run.out();
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "an asynchronous reset is synchronous # rounder --reset async # d.v # \" or posedge rst\" # \"\" # asynchronous",
        "only a generator's is # rounder --scheme stochastic --reset async # d_lfsr31x8.v # \" or posedge rst\" # \"\" # after an asynchronous reset between two clock edges",
        "one that draws once a block # converter -N 16 --reset async # d_lfsr31x20.v # \" or posedge rst\" # \"\" # after an asynchronous reset between two clock edges",
        "a timer's, which only keeps ready low # multiplier --width 8 -N 16 --reset async # d_timer19.v # \" or posedge rst\" # \"\" # after the one at power-up",
        "one that matters in one cycle # multiplier --width 4 -N 60 --reset async # d_and_multiplier.v # \" or posedge rst\" # \"\" # after an asynchronous reset between two clock edges",
        "and then gives a result that may be right # multiplier --width 1 -N 2 --reset async # d_and_multiplier.v # \" or posedge rst\" # \"\" # after an asynchronous reset between two clock edges",
        "a synchronous one is not # rounder --scheme stochastic # d_lfsr31x8.v # (posedge clk) # (posedge clk or posedge rst) # which a synchronous reset ignores",
        "AXI is ready in a reset # rounder --interface axis # d.v # running <= 1'b0 # running <= 1'b1 # s_axis_tready is not low during the reset"
      })
  void verifyHoldsTheResetToTheDatasheet(
      String fault, String block, String file, String before, String after, String symptom)
      throws IOException {
    generate(block, file, before, after);
    assertThat(verify("--simulator icarus --count 600")).contains(symptom, "fault.vcd, at ");
  }

  /** With the design's own seed, most never show, and a threshold would once in 2^24 samples. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "SEED does not reach a generator # converter --to e4m3 # d.v # SEED ^ GROUP_LFSR_KEY # 64'd1 ^ GROUP_LFSR_KEY # with SEED = ",
        "its top half does not # multiplier -N 8 # d.v # SEED ^ # {32'd0, SEED[31:0]} ^ # with SEED = ",
        "a factor of 0 is let through # converter --to e4m3 # d.v # group_first && (shuffle == 8'd0) # 1'b0 # with SEED = ",
        "the first factor ignores SEED # mx --to e2m1 --lanes 8 --from bf16 # d.v # ? SEED[4:0] # ? 5'd1 # with SEED = ",
        "or is 0 where SEED ends in zeros # converter --to e4m3 # d.v # (SEED[7:0] != 8'd0) # 1'b1 # with SEED = ",
        "also behind an AXI4-Stream top # converter --to e4m3 --interface axis # d_converter.v # (SEED[7:0] != 8'd0) # 1'b1 # with SEED = ",
        "a threshold is off by one # rounder --scheme stochastic --width 32 --bits 8 # d.v # (x) # (x | 32'd1) # expected",
        "so it is with an entropy port # rounder --scheme stochastic --width 32 --bits 8 --entropy port # d.v # (x) # (x | 32'd1) # expected"
      })
  void verifyDoesNotWaitForLuck(
      String fault, String block, String file, String before, String after, String symptom)
      throws IOException {
    generate(block, file, before, after);
    assertThat(verify("--simulator icarus --count 600")).contains(symptom, "fault.vcd, at ");
  }
}
