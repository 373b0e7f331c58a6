package org.dithergen.prove;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dithergen.catalog.Design;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.verify.DesignUnderTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Every property is proved of a sound design, and refuted by a broken one. */
@Slow
class ProofTest {
  private static final String MULTIPLIER = "multiplier --scheme systematic --width 3 -N 4";
  private static final String MATMUL = "matmul --scheme nearest --width 2 --bits 1 -N 2 --cols 2";
  private static final String OUTER = "binary-outer --width 1 --rows 2 --cols 1 --depth 2";

  private static final String AXI_ROUNDER =
      "rounder --scheme nearest --width 3 --bits 2 --signed --interface axis --user-bits 1";
  private static final String CONVERTER = "converter --from e5m2 --to e4m3 --scheme ";
  private static final String SMALL_BLOCKS = " --width 3 --bits 1 -N 4";

  @TempDir private Path folder;

  /** Proves the block after one replacement, of a regular expression, in one file. */
  private Run prove(String block, String file, String before, String after) throws IOException {
    Run.dithergen("generate --name d", block, "-o", folder).ok();
    Path path = folder.resolve("rtl/" + file);
    assertThat(path).content().containsPattern(before);
    Files.writeString(path, Files.readString(path).replaceFirst(before, after));
    return Run.dithergen("prove --rtl", folder, "--waveform", folder.resolve("fault.vcd"));
  }

  @ParameterizedTest
  @CsvSource({
    "averager --scheme systematic --bipolar -N 3 --reset async,5",
    MATMUL + ",3",
    "converter --from e5m2 --to e2m1 --scheme toward-zero,5",
    AXI_ROUNDER + ",8"
  })
  void smallBlocksAreProvedForAllTime(String design, int properties) {
    assertThat(Run.dithergen("prove", design).ok().lines().skip(1))
        .hasSize(properties)
        .allMatch(line -> line.startsWith("proved (inductive)"));
  }

  @Nightly
  @ParameterizedTest
  @ValueSource(
      strings = {
        "circuit --expr abs(a-b) -N 6",
        "circuit --expr min(a+b,1) -N 8",
        "circuit --expr min(a,max(b,c)) --pipelined",
        "circuit --expr a/b -N 8",
        "circuit --expr sqrt(a) -N 8",
        "function --of exp(-x) --degree 1 --width 3 -N 6"
      })
  void anOperatorsBoundIsProvedForItsFirstFrames(String design) {
    assertThat(Run.dithergen("prove", design, "--scheme systematic").ok())
        .containsPattern("proved .*the count is within the bound that its operands give");
  }

  @ParameterizedTest(name = "{4}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "spreader -N 6 # d.v # count\\(count # count(count | 3'd1 # as many ones",
        MATMUL
            + " # d.v # left_empty. takes_matrix <= 1'b1 # left_empty) takes_matrix <= 1'b0 # a right element is taken",
        "rounder --scheme nearest-even --width 4 --bits 2 # d_round.v # wire up = .*; # wire up = fraction[1]; # halves to even",
        AXI_ROUNDER + " # d.v # 6.out_skid_result.1.. # 6{1'b0} # padded"
      })
  void aBrokenDesignGivesACounterexample(
      String block, String file, String before, String after, String property) throws IOException {
    Run run = prove(block, file, before, after);
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out()).containsPattern("REFUTED.*" + property);
    assertThat(folder.resolve("fault.vcd")).content().contains("$var");
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({
    "encoder --format spread -N 2 --width 2,4",
    "rounder -N 3,5",
    OUTER + ",2",
    "permutation,2",
    "fir --taps 2 --width 2 --weight-bits 3 -N 2 --pulses 2,6",
    "binary-fir --parallel --weight-bits 2,6",
    "averager --scheme systematic --pulses 2 --length-port,5",
    "rounder --scheme feedback,6",
    "spreader -N 6,5",
    "multiplier --scheme systematic,5",
    "rounder --scheme nearest-even --signed --bits 2,5",
    "converter --from e4m3 --to e4m3fnuz --scheme stochastic --entropy port,5",
    "converter --from e2m3 --to e3m2 --scheme nearest-even,5",
    "mx --from e3m2 --to e2m1 --lanes 4 --scheme toward-zero,5",
    "rounder --scheme systematic --order shuffled,6",
    "rounder --scheme systematic --order nested --channels 2,6",
    "rounder --scheme dither --order nested --width 16 --bits 8 -N 65536,6",
    "rounder --scheme toward-zero --signed --bits 2,5",
    "rounder --scheme stochastic --lanes 2 --random-bits 1,5",
    MATMUL + " --interface axis --user-bits 1,5"
  })
  void moreBlocksAreProvedForAllTime(String design, int properties) {
    smallBlocksAreProvedForAllTime(design, properties);
  }

  @Nightly
  @ParameterizedTest(name = "{4}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "rounder --scheme nearest --width 3 --bits 1 # d.v # out_valid <= in_valid # out_valid <= 1'b1 # without its operands",
        "encoder --scheme systematic --width 3 -N 4 # d_timer4.v # NEXT_TO_LAST = 2'd2 # NEXT_TO_LAST = 2'd1 # exactly N pulses",
        "circuit --scheme systematic --expr max(a-b,0) --width 2 -N 3 # d_sum.v # debt <= stepped # debt <= 1'b0 # the bound that its operands give",
        MULTIPLIER + " # d.v # .counted && !out_ready. # 1'b0 # hold until",
        MULTIPLIER
            + " # d.v # assign in_ready = (.*); # assign in_ready = ($1) && x != 3'd5; # operands are taken",
        "binary-conv --kernel 2 --cols 2 --width 2 --weight-bits 2 # d.v # !kernel_row && above # 1'b0 # exactly the sum",
        OUTER + " # d.v # in_ready = !closed # in_ready = !closed && !in_last # operands are taken",
        "permutation -N 4 # d.v # out_valid = running # out_valid = running && index_position != 2'd2 # a word is offered",
        "rounder --scheme feedback"
            + SMALL_BLOCKS
            + " # d.v # group_first . offset : residue # offset # any run",
        AXI_ROUNDER + " # d.v # if .accept. marks1 # marks1 # leave with their",
        AXI_ROUNDER + " # d.v # running <= 1'b0 # running <= 1'b1 # a reset leaves",
        MULTIPLIER + " # d.v # x\\(y # x(~y # less than 2",
        CONVERTER + "systematic # d_round.v # OF_NAN = 7'd127 # OF_NAN = 7'd126 # NaN follow",
        MULTIPLIER
            + " # d.v # counted <= product_pulse_last # counted <= (product_pulse_last && result != 3'd2) # within the latency",
        MATMUL + " # d.v # takes_rows <= 1'b1 # takes_rows <= 1'b0 # a left element is taken",
        "rounder --scheme feedback --channels 2"
            + SMALL_BLOCKS
            + " # d.v # carries.next_channel. # carries[channel] # any run",
        "rounder --scheme systematic --order shuffled"
            + SMALL_BLOCKS
            + " # d.v # decides && !keeps_factor # decides # equal samples",
        "rounder --scheme systematic --channels 2"
            + SMALL_BLOCKS
            + " # d.v # rewind.pass_repeats. # rewind(1'b0) # equal samples",
        "rounder --scheme stochastic --lanes 2"
            + SMALL_BLOCKS
            + " # d.v # x.x1. # x(x0) # beside the sample",
        CONVERTER
            + "stochastic --stochastic-mode a --entropy port # d_round.v # trial.8. # (trial[8] || random == 8'd255) # representable sample is unchanged",
        "converter --from e4m3 --to e2m1 --scheme nearest-even # d_round.v # odd = s2_floor\\[0] # odd = 1'b1 # halves to even"
      })
  void moreBrokenDesignsGiveCounterexamples(
      String block, String file, String before, String after, String property) throws IOException {
    aBrokenDesignGivesACounterexample(block, file, before, after, property);
  }

  @Nightly
  @Test
  void nothingIsProvedOfADesignThatTakesNothing() throws IOException {
    Run run =
        prove(
            "binary-multiplier --width 2",
            "d.v",
            "assign in_ready = .*",
            "assign in_ready = 1'b0;");
    assertThat(run.status()).isEqualTo(1);
    assertThat(run.out()).doesNotContain("proved").containsPattern("REFUTED.*operands are taken");
    assertThat(run.out().lines().filter(line -> line.contains("vacuous"))).hasSize(4);
  }

  @Test
  void aVacuousPropertyAloneFails() throws IOException {
    Run run = prove(OUTER, "d.v", "wire closes = .*", "wire closes = 1'b0;");
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out()).containsPattern("vacuous.*hold until").doesNotContain("REFUTED");
  }

  @ParameterizedTest
  @ValueSource(strings = {"posedge (clk && in_valid)", "negedge clk"})
  void aClockThatTheProverWouldIgnoreIsRefused(String edge) throws IOException {
    Run run = prove(MULTIPLIER, "d.v", "posedge clk", edge);
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(2);
    assertThat(run.err()).contains("rising edge of clk");
  }

  @Test
  void aSumThatIsOutOfReachIsNamedAndFailsNothing() {
    assertThat(Run.dithergen("prove rounder --scheme systematic -N 8 --channels 2").ok())
        .containsPattern("not tried +a signal's draw group .*N up to 4");
  }

  @ParameterizedTest
  @CsvSource({
    "--scheme feedback --channels 2,0",
    "--scheme systematic --order shuffled --lanes 2,0",
    "--scheme systematic --order nested,0",
    "--scheme nearest-even,-0.5",
    "--scheme systematic --random-bits 1 --stochastic-mode a,-0.375",
    "--scheme feedback --random-bits 1 --stochastic-mode b,0.25"
  })
  void theExactBiasIsTheStatedOne(String options, double bias) {
    Design design =
        Designs.of(
            "rounder length=4 bits=1 entropy=port width="
                + (bias == 0 ? 3 : 4)
                + options.replaceAll("--(\\S+) ", " $1="));
    assertThat(ExactBias.of(DesignUnderTest.of(design), Simulator.BUILTIN).bias()).isEqualTo(bias);
    assertThat(design.bounds().orElseThrow().bias()).isEqualTo(Math.abs(bias));
  }

  @ParameterizedTest
  @CsvSource({
    "converter from=e4m3 to=e2m1 scheme=stochastic random-bits=1 stochastic-mode=a,0.49609375,0.46875,''",
    "converter from=e3m2 to=e2m1 scheme=systematic random-bits=3,0,0,''",
    "converter from=e3m2 to=e2m1 scheme=toward-zero,1,0.875,''",
    "adder from=e3m2 scheme=stochastic,0,0,''",
    "adder from=e2m3 scheme=stochastic random-bits=1 stochastic-mode=a,0.375,0.25,''",
    "fma from=e2m1 scheme=systematic,0,0,''",
    "mx from=e5m2 to=e2m1 lanes=32 scheme=nearest,0.5,0.5,Gaussian groups",
    "nvfp4 from=e5m2 lanes=16 scheme=nearest,0.5,0.5,Gaussian groups"
  })
  void soIsThatOfAFloatingPointBlock(String line, double bound, double bias, String scope) {
    Design design = Designs.of(line + " length=2 entropy=port");
    ExactBias exact = ExactBias.of(DesignUnderTest.of(design), Simulator.BUILTIN);
    assertThat(Math.abs(exact.bias())).isEqualTo(bias);
    assertThat(exact.scope()).contains(scope);
    assertThat(design.bounds().orElseThrow().bias()).isEqualTo(bound);
  }
}
