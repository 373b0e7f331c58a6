package org.dithergen.flow;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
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
    "spreader -N 6,5",
    "multiplier --scheme systematic,5",
    "averager --scheme systematic --bipolar -N 3 --reset async,5",
    "encoder --format spread -N 2 --width 2,4",
    "rounder -N 3,5",
    MATMUL + ",3",
    OUTER + ",2",
    "permutation,2"
  })
  void smallBlocksAreProvedForAllTime(String design, int properties) {
    assertThat(Run.dithergen("prove", design).ok().lines().skip(1))
        .hasSize(properties)
        .allMatch(line -> line.startsWith("proved (inductive)"));
  }

  @ParameterizedTest(name = "{4}")
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "spreader -N 6 # d.v # count\\(count # count(count | 3'd1 # as many ones",
        "encoder --scheme systematic --width 3 -N 4 # d_timer4.v # NEXT_TO_LAST = 2'd2 # NEXT_TO_LAST = 2'd1 # exactly N pulses",
        MULTIPLIER + " # d.v # x\\(y # x(~y # less than 2",
        MULTIPLIER + " # d.v # .counted && !out_ready. # 1'b0 # hold until",
        "rounder --scheme nearest --width 3 --bits 1 # d.v # out_valid <= in_valid # out_valid <= 1'b1 # without its operands",
        MULTIPLIER
            + " # d.v # counted <= product_pulse_last # counted <= (product_pulse_last && result != 3'd2) # within the latency",
        MULTIPLIER
            + " # d.v # assign in_ready = (.*); # assign in_ready = ($1) && x != 3'd5; # operands are taken",
        MATMUL
            + " # d.v # left_empty. takes_matrix <= 1'b1 # left_empty) takes_matrix <= 1'b0 # a right element is taken",
        MATMUL + " # d.v # takes_rows <= 1'b1 # takes_rows <= 1'b0 # a left element is taken",
        OUTER + " # d.v # in_ready = !closed # in_ready = !closed && !in_last # operands are taken",
        "permutation -N 4 # d.v # out_valid = running # out_valid = running && index_position != 2'd2 # a word is offered"
      })
  void aBrokenDesignGivesACounterexample(
      String block, String file, String before, String after, String property) throws IOException {
    Run run = prove(block, file, before, after);
    assertThat(run.status()).as(run.out() + run.err()).isEqualTo(1);
    assertThat(run.out()).containsPattern("REFUTED.*" + property);
    assertThat(folder.resolve("fault.vcd")).content().contains("$var");
  }

  @Test
  void nothingIsProvedOfADesignThatTakesNothing() throws IOException {
    Run run = prove(MULTIPLIER, "d.v", "assign in_ready = .*", "assign in_ready = 1'b0;");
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
}
