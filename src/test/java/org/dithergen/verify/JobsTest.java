package org.dithergen.verify;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Sharing a run among simulators loses nothing that one plain run finds. */
class JobsTest {
  @TempDir private Path folder;

  private static RunPart part(DesignUnderTest dut, int job, int jobs, long total) {
    return new RunPart(dut, job, jobs, total, new AtomicLong(Long.MAX_VALUE));
  }

  @ParameterizedTest
  @CsvSource({"2,1,0.5,stated worst error", "3,1,1,the latency is 2"})
  void aShareHoldsABlockToItsPromises(int latency, int interval, double worst, String message) {
    Design design = Designs.of("rounder scheme=systematic");
    Bounds bounds = new Bounds("steps", 0, OptionalDouble.of(worst));
    DesignUnderTest dut = new DesignUnderTest(design, Optional.empty(), latency, interval, bounds);
    RunPart.Ending ending =
        part(dut, 0, 1, 200)
            .run(new Verifier.Start(dut.rtl().testbench(Simulator.BUILTIN, 5), 5, false));
    assertThat(((RunPart.Failed) ending).fault()).hasMessageContaining(message);
  }

  @Slow
  @Test
  void andToItsRate() {
    DesignUnderTest dut = DesignUnderTest.of(Designs.of("rounder scheme=systematic name=d"));
    Map<String, String> files = new HashMap<>(dut.rtl().verilog());
    files.put(
        "d.v",
        files
            .get("d.v")
            .replace("in_ready = enable", "in_ready = enable && !s1_valid")
            .replace("s1_valid <= in_valid", "s1_valid <= in_valid && in_ready"));
    assertThatThrownBy(
            () -> dut.withSources(files).verifier(Simulator.ICARUS, 1, OptionalLong.of(100)).run())
        .hasMessageContaining("took 2 cycles at full rate");
  }

  /** This scheme draws nothing, so equal figures mean that the same operands were met. */
  @ParameterizedTest
  @ValueSource(ints = {2, 3, 7})
  void jobsMeetEveryCombinationBetweenThem(int jobs) {
    DesignUnderTest dut =
        DesignUnderTest.of(Designs.of("multiplier scheme=deterministic width=3 length=5"));
    Verification.Report alone =
        new Verification(dut, Simulator.BUILTIN, 1, OptionalLong.of(64)).run();
    Verification.Report shared =
        new Verification(dut, Simulator.BUILTIN, 1, OptionalLong.of(64)).jobs(jobs).run();
    assertThat(shared.exhaustive()).isTrue();
    assertThat(List.of(shared.errors().count(), shared.errors().bias(), shared.errors().mse()))
        .isEqualTo(List.of(64L, alone.errors().bias(), alone.errors().mse()));
  }

  @Test
  void jobsThatRepeatTheGeneratorsDoNotNarrowTheMarginForChance() {
    String line = "verify multiplier --scheme systematic -N 4 --simulator builtin --count ";
    String margin = "plus (\\S+) for chance";
    assertThat(Run.figure(Run.dithergen(line + "2000 --jobs 4").ok(), margin))
        .isGreaterThan(0.9 * Run.figure(Run.dithergen(line + "500").ok(), margin));
  }

  @Slow
  @Test
  void aFaultInALaterJobIsRepeatedByItsCommandWithItsWaveform() throws IOException {
    Path ip = folder.resolve("ip");
    Run.dithergen("generate rounder --scheme nearest --width 10 --bits 4 --name d -o", ip).ok();
    Path file = ip.resolve("rtl/d_round.v");
    Files.writeString(
        file,
        Files.readString(file)
            .replace("assign rounded = ", "assign rounded = x == 10'd700 ? 4'd0 : "));

    Run first =
        Run.dithergen(
            "verify --simulator icarus --count 1024 --jobs 2 --rtl",
            ip,
            "--waveform",
            folder.resolve("a.vcd"));
    assertThat(first.status()).as(first.out() + first.err()).isEqualTo(1);
    assertThat(first.out())
        .contains("in job 2, operation 188 with x = 700")
        .containsPattern("a.vcd, at \\d+ ns");
    String command =
        first.out().lines().filter(line -> line.startsWith("repeat: ")).findFirst().orElseThrow();
    Run again =
        Run.dithergen(
            command.replace("repeat: dithergen ", ""), "--waveform", folder.resolve("b.vcd"));
    assertThat(again.out().lines().limit(3)).isEqualTo(first.out().lines().limit(3).toList());
  }
}
