package org.dithergen.prove;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Blocks with invariants are proved at full size, and a proof is of the Verilog that is there. */
@Slow
class InvariantsTest {
  private static final String MULTIPLIER = "multiplier --scheme systematic --width 16 -N 1000";

  private static final String FILTER = "fir --taps 8 --width 6 --weight-bits 8 -N 16";
  private static final String SPREAD = "encoder --scheme systematic --format spread";

  @TempDir private Path folder;

  private Run proveEdited(String block, String file, String before, String after, String options)
      throws IOException {
    Run.dithergen("generate --name d", block, "-o", folder).ok();
    Path path = folder.resolve("rtl/" + file);
    assertThat(path).content().containsPattern(before);
    Files.writeString(path, Files.readString(path).replaceAll(before, after));
    return Run.dithergen(
        "prove", options, "--rtl", folder, "--waveform", folder.resolve("fault.vcd"));
  }

  @ParameterizedTest
  @CsvSource({
    "rounder --scheme systematic --width 16 --bits 8 -N 100,6",
    "shaper --shaping 2 --channels 2,5",
    "fma --from e2m1 --scheme nearest-even --stages 2,5",
    "conv --kernel 2 --cols 3 --out-channels 2 --width 4 --weight-bits 5 -N 6 --reseed,8"
  })
  void everyPropertyFollowsFromTheInvariants(String design, int properties) {
    Run run = Run.dithergen("prove", design);
    assertThat(run.ok().lines().skip(1))
        .hasSize(properties)
        .allMatch(line -> line.startsWith("proved (inductive)"));
    assertThat(run.err()).doesNotContain("warning");
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({
    "rounder --scheme systematic --width 16 --bits 8 -N 100 --signed --interface axis,8",
    MULTIPLIER + " --bipolar --interface axis --user-bits 2,8",
    "encoder --scheme deterministic --width 16 -N 683,5",
    "multiplier --scheme stochastic -N 4096,4",
    "shaper --shaping 4 --width 32 --dither highpass --channels 9 --mute-silence --flags,5",
    "shaper --shaping hearing --rate 44100 --channels 2 --interface axis,7",
    "shaper --shaping 3 --dither none --reseed,7",
    "frc --width 12 --bits 6 --full-scale --mask strides,5",
    "frc --interface axis,7",
    "fir --taps 32 --width 12 --weight-bits 16 -N 256,6",
    "fir --taps 1 -N 1 --scheme deterministic --lanes 2 --interface axis --reseed,11",
    "fir --scheme stochastic --length-port,5",
    "conv --kernel 3 --in-channels 2 --cols 8 --width 8 --weight-bits 10 -N 100 --scheme deterministic --interface axis,8",
    "converter --from e4m3 --to e5m2 --scheme dither -N 1024,5",
    "converter --from nvfp4 --to e5m2 --scheme nearest-even,5",
    "converter --from mxint8 --to int8,5",
    "adder --from bf16,5",
    "adder --from e5m2 --to e4m3 --lanes 2 --scheme toward-zero --interface axis,7",
    "fma --from e4m3,5",
    "fma --from e5m2 --scheme nearest-even,5",
    "dot,5",
    "dot --from e2m1 --terms 2 --to bf16 --timeout 280,5",
    "dot --from int3 --terms 3 --to e5m2 --scheme nearest,5",
    "rescale --scheme nearest-even --to uint4,5",
    "mx --from bf16 --to e2m1 -N 32,5",
    "mx --from e5m2 --to int8 --lanes 4 --packets --scheme feedback,5",
    "nvfp4 --from bf16 -N 16,5",
    "nvfp4 --from e4m3 --tiles --lanes 2 --stages 1 --scheme nearest-even,5"
  })
  void soDoThoseOfMoreBlocks(String design, int properties) {
    everyPropertyFollowsFromTheInvariants(design, properties);
  }

  @ParameterizedTest(name = "{4}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "encoder --scheme systematic --format spread --width 16 -N 100 # d_spread.v # step <= x # step <= x == 16'd12345 ? 16'd0 : x # less than 1"
      })
  void aFaultThatTakesAWholeFrameToShowIsRefuted(
      String block, String file, String before, String after, String property) throws IOException {
    Run run = proveEdited(block, file, before, after, "--timeout 30");
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out()).containsPattern("REFUTED.*" + property);
    assertThat(folder.resolve("fault.vcd")).content().contains("in_ready");
  }

  @Nightly
  @ParameterizedTest(name = "{0}: {4}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "shaper --shaping 2 # d_round.v # = outside . # = 1'b0 ? # whatever has saturated",
        FILTER + " # d.v # filled \\|\\| !sample_address.3. # 1'b1 # from its exact sum",
        FILTER
            + " # d.v # remainder <= remainder_sum.2:0. # remainder <= 3'd0 # from its exact sum",
        FILTER + " # d_lane.v # step_carry <= negative # step_carry <= 1'b0 # from its exact sum",
        FILTER + " # d.v # cycles_left == 4'd1 # cycles_left == 4'd0 # (the latency|exact sum)",
        "conv --kernel 3 --cols 4 --width 4 --weight-bits 4 -N 8 # d.v # kernel_column >= beside # 1'b1 # from its exact sum",
        "frc --lanes 1 # d_round.v # rises = up.*; # rises = up; # beside the sample",
        "rounder --scheme systematic --order nested -N 8 --bits 4 --width 8 # d.v # flips & ~runs_ending # flips & ~runs_ending & 2'd1 # equal samples",
        "rounder --scheme systematic --order shuffled -N 64 # d.v # advance.group_ends. # advance(decides) # equal samples",
        MULTIPLIER + " # d_spread.v # step <= x # step <= x == 16'd12345 ? 16'd0 : x # less than 2",
        MULTIPLIER + " # d_timer1000.v # 10'd998 # 10'd999 # within the latency",
        MULTIPLIER
            + " # d_counter.v # count <= count \\+ # count <= (count == 10'd700 ? 10'd690 : count) + # less than 2",
        "averager --scheme deterministic -N 1000 # d_mux.v # <= !select_x # <= select_x # at most 1",
        "averager --scheme systematic -N 1000 # d.v # ~offset # offset # less than 1",
        "encoder --scheme deterministic -N 1000 # d_unary.v # \\|\\| round_up # || 1'b0 # at most 0.5",
        "rounder --scheme feedback -N 1000 --bits 8 --width 16 # d.v # group_first . offset : residue # offset # any run",
        "rounder --scheme systematic -N 1000 --bits 8 --width 16 # d.v # GROUP_STRIDE = 8'd\\d+ # GROUP_STRIDE = 8'd128 # equal samples",
        "rounder --scheme dither -N 256 --bits 8 --width 16 # d_round.v # s1_index < s1_ones # s1_index <= s1_ones # (beside the sample|equal samples)",
        "adder --scheme nearest-even # d_round.v # follower_by4.\\d+:0. != \\d+'d0 # 1'b0 # exact sum",
        "fma --from e5m2 # d_round.v # \\|\\| cancels # || 1'b0 # exact sum",
        "dot --from e2m1 --terms 2 # d_multiply.v # b_zero = # b_zero = 1'b0 && # exact sum",
        "rescale --from int8 --multiplier-bits 4 --scheme nearest-even # d_round.v # s\\d+_floor\\[0] # 1'b0 # nearest integer",
        "nvfp4 --from e4m3 # d_choose.v # s4_fraction != 2'd0 # s4_fraction[1] # the scale is",
        "nvfp4 --from e4m3 # d_choose.v # ~\\(normal . s5_code.2:0. # ~(normal ? s5_code[2:0] & 3'd6 # each element",
        "mx --from e4m3 --to e2m1 --lanes 2 # d.v # measure1_need < measure0_need # 1'b1 # the scale is",
        "mx --from e4m3 --to e2m1 --lanes 2 # d.v # scale <= scale_relay4 # scale <= group_scale # the scale is",
        "converter --from fp32 --to e4m3 --scheme dither # d_round.v # && !s4_stays # && 1'b1 # NaN follow"
      })
  void soAreFaultsInEachPart(
      String block, String file, String before, String after, String property) throws IOException {
    aFaultThatTakesAWholeFrameToShowIsRefuted(block, file, before, after, property);
  }

  @Test
  void aRenamedRegisterCostsNoProof() throws IOException {
    Run run =
        proveEdited(
            SPREAD + " --width 16 -N 1000", "d_spread.v", "\\bstep\\b", "stride", "--timeout 30");
    assertThat(run.ok().lines().skip(1))
        .hasSize(5)
        .allMatch(line -> line.startsWith("proved (inductive)"));
    assertThat(run.err()).doesNotContain("warning");
  }

  /** The new name comes with another phase, which is as good, but gives other pulses. */
  @Nightly
  @Test
  void invariantsThatNoLongerFitAreNamedAndTheSearchTakesOver() throws IOException {
    Run run =
        proveEdited(
            SPREAD + " --width 2 -N 3",
            "d_spread.v",
            "(?s)reg .1:0. step;(.*), step}(.*)step <= x;(.*)<= start_phase",
            "reg [1:0] stride;$1, stride}$2stride <= x;$3<= ~start_phase",
            "--timeout 30");
    assertThat(run.ok().lines().skip(1))
        .hasSize(5)
        .allMatch(line -> line.startsWith("proved (inductive)"));
    assertThat(run.err()).contains("no 2-bit signal x_encoder.step", "fell back");
  }

  /** A step that started from the counter's initial value would never see the stray pulse. */
  @Nightly
  @Test
  void anInitialValueDoesNotNarrowTheStep() throws IOException {
    Run run =
        proveEdited(
            "encoder --scheme deterministic --width 4 -N 300",
            "d_unary.v",
            "(?s)reg early;(.*)assign pulse = ",
            "reg early; reg [9:0] age = 0; always @(posedge clk) age <= age + 10'd1;$1assign pulse = age == 10'd500 || ",
            "--timeout 30");
    assertThat(run.out()).containsPattern("REFUTED.*at most 0.5");
  }

  @Nightly
  @Test
  void withoutAWorkingZ3TheSearchTakesOver() throws IOException {
    Files.setPosixFilePermissions(
        Files.writeString(folder.resolve("z3"), "#!/bin/sh\nexit 127\n"),
        PosixFilePermissions.fromString("rwx------"));
    ProcessBuilder process =
        Run.process("prove encoder --scheme systematic --format spread --width 2 -N 3");
    process.environment().put("PATH", folder + ":" + System.getenv("PATH"));
    Run run = Run.of(process);
    assertThat(run.ok().lines().skip(1))
        .hasSize(5)
        .allMatch(line -> line.startsWith("proved (inductive)"));
    assertThat(run.err()).contains("need Z3", "fell back");
  }

  @Test
  void aClaimThatIsOutOfReachIsNamed() {
    String out = Run.dithergen("prove fir --taps 4 -N 64 --pulses 4").ok();
    assertThat(out.lines().skip(1).filter(line -> !line.startsWith("proved (inductive)")))
        .singleElement(InstanceOfAssertFactories.STRING)
        .contains("not tried", "from its exact sum", "--pulses");
  }

  @Test
  void aLongBlockWithoutInvariantsIsRefused() {
    Run run = Run.dithergen("prove multiplier --scheme dither --width 16 -N 1000");
    assertThat(run.status()).isEqualTo(2);
    assertThat(run.err()).contains("no invariants", "600 cycles");
  }
}
