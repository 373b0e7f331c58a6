package org.dithergen.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.support.Version;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Slow
class CommandLineTest {
  @TempDir private Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "genrate multiplier | did you mean 'generate'",
        "generate | name a block",
        "generate multipler | did you mean 'multiplier'",
        "generate multiplier --scheme ditter | did you mean 'dither'",
        "generate multiplier --widht 3 | did you mean '--width'",
        "generate multiplier -n 3 | did you mean '-N'",
        "generate multiplier --width 33 | 1..32",
        "generate multiplier --width 8.5 | whole number",
        "generate multiplier -N 0 | 1..1048576",
        "generate multiplier -N 99999999999 | out of range",
        "generate multiplier --seed 99999999999999999999 | 64 bits",
        "generate multiplier --bits 3 | --bits does not apply to multiplier",
        "generate multiplier --name logic | keyword",
        "generate multiplier --name ../up | not a legal name",
        "generate multiplier --name result | one of its ports",
        "generate multiplier --width | --width",
        "generate circuit | --expr",
        "generate rounder --width 4 --bits 5 | 1..4",
        "generate rounder -N 10 --stride 4 | shares a factor",
        "generate permutation -N 10 --order bit-reversal | power of two",
        "generate matmul -N 65536 --cols 65536 | 4194304",
        "generate matvec --weights nowhere.csv | nowhere.csv: no such file",
        "verify multiplier --count 0 | at least 1",
        "verify multiplier --simulator icaros | did you mean 'icarus'",
        "verify multiplier --target ecp5 | --netlist",
        "verify multiplier --rtl . | drop them",
        "verify --rtl nowhere | no such folder",
        "synth multiplier --target asic | --liberty",
        "synth multiplier --liberty pom.xml | not a Liberty file",
        "prove multiplier --width 16 -N 4096 | no invariants",
        "prove multiplier --width 12 --bias | 2^28 cycles",
        "characterize counter | no error of its own to characterize",
        "characterize multiplier -N 64..8 | backwards",
        "regress sim/smoke.yaml --shard 0/2 | K in 1..M",
        "reproduce --mnist nowhere | t10k-images"
      })
  void badInputGetsOneLine(String command, String advice) {
    Run.dithergen(command).refused(advice);
  }

  @Test
  void helpListAndVersionAnswer() {
    assertThat(Run.dithergen("--version").ok()).matches("dithergen \\d+\\.\\d+\\.\\d+\\S*\\s+");
    Commands.commandLine("")
        .getSubcommands()
        .keySet()
        .forEach(
            name ->
                assertThat(Run.dithergen(name, "--help").ok())
                    .contains("Usage: dithergen " + name, "Example"));
    for (Block block : Catalog.blocks()) {
      assertThat(Run.dithergen("list").ok()).contains(block.name());
      assertThat(Run.dithergen("list", block.name()).ok()).contains("--reset-active");
    }
  }

  @Test
  void verifyReportsMeasurementsBesideTheory() {
    assertThat(Run.dithergen("verify averager --width 3 -N 5 --simulator builtin --count 99").ok())
        .contains("PASS averager_dither_w3_n5", "built-in", "99, with every combination")
        .containsPattern("MSE .* theory: 0\\.\\d+");
  }

  @Test
  void generateNeedsOnlyJavaAndVerifySaysWhatIsMissing() throws IOException {
    for (String command : List.of("generate", "verify")) {
      ProcessBuilder bare = Run.process(command, "counter").directory(folder.toFile());
      bare.environment().put("PATH", folder.toString());
      Run run = Run.of(bare);
      assertThat(run.status()).isEqualTo(command.equals("generate") ? 0 : 3);
      assertThat(run.err())
          .matches(
              command.equals("generate")
                  ? ""
                  : "dithergen: verilator is not on PATH.*apt-get install verilator.*\n");
    }
    assertThat(folder.resolve("generated-rtl/counter_n256/rtl/counter_n256.v")).exists();
  }

  @Test
  void aLocaleWithItsOwnDigitsChangesNoFile() throws IOException {
    ProcessBuilder persian = Run.process("generate multiplier --name d -o", folder.resolve("fa"));
    persian.environment().put("JAVA_TOOL_OPTIONS", "-Duser.language=fa -Duser.country=IR");
    Run.of(persian).ok();
    Run.dithergen("generate multiplier --name d -o", folder.resolve("en")).ok();
    // The manifest has the hash of every other file.
    assertThat(folder.resolve("fa/d.json")).hasSameBinaryContentAs(folder.resolve("en/d.json"));
  }

  private Process start(Object... command) throws IOException {
    return Run.process(command)
        .directory(folder.toFile())
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .start();
  }

  private static ProcessHandle simulatorOf(Process process) throws InterruptedException {
    while (process.isAlive()) {
      Optional<ProcessHandle> child =
          process
              .children()
              .filter(each -> each.info().command().orElse("").endsWith("/simulation"))
              .findFirst();
      if (child.isPresent()) {
        return child.get();
      }
      Thread.sleep(20);
    }
    throw new AssertionError("dithergen ended before its simulator was seen");
  }

  @Test
  void aKilledSimulatorIsExitThree() throws Exception {
    Process process = start("verify multiplier --count 1000000000");
    simulatorOf(process).destroyForcibly();
    assertThat(process.waitFor()).isEqualTo(3);
    assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8))
        .contains("killed by signal 9")
        .hasLineCount(1);
  }

  @Test
  void anInterruptLeavesNoChildAndNoOutput() throws Exception {
    Files.writeString(folder.resolve("in.csv"), "0.5,0.5\n".repeat(100_000));
    Process process = start("run multiplier -N 65536 --input in.csv -o out.csv");
    ProcessHandle simulator = simulatorOf(process);
    // SIGTERM takes the same path as Ctrl-C, and is not ignored where tests run in the background.
    process.toHandle().destroy();
    assertThat(process.waitFor()).isEqualTo(143);
    assertThat(simulator.isAlive()).isFalse();
    assertThat(folder.toFile().list()).containsExactly("in.csv");
    assertThat(process.getErrorStream()).isEmpty();
  }

  @Test
  void askingForTheVersionLoadsNoCatalogue() throws IOException {
    ProcessBuilder process = Run.process("--version");
    process.command().add(1, "-verbose:class");
    assertThat(Run.of(process).ok())
        .contains("dithergen " + Version.number(), "org.dithergen.cli.Main")
        .doesNotContain("org.dithergen.catalog");
  }
}
