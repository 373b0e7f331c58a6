package org.dithergen.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.tools.Tool;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Tools as other machines have them. */
@Slow
class InstallationTest {
  @TempDir private Path folder;

  private Run verify(Map<String, String> environment) throws IOException {
    ProcessBuilder process = Run.process("verify counter -N 5 --count 20");
    process.environment().putAll(environment);
    return Run.of(process.directory(folder.toFile()));
  }

  private Path script(String name, String body) throws IOException {
    Path file = Files.writeString(folder.resolve(name), "#!/bin/sh\n" + body + "\n");
    return Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
  }

  @Nightly
  @Test
  void clangBuildsWithThePrecompiledHeader() throws IOException {
    script(
        "launcher",
        "\"$@\"; status=$?; echo \"$status $*\" >> '" + folder + "/calls'; exit $status");
    Map<String, String> environment =
        Map.of(
            "CXX",
            "./launcher clang++",
            "DITHERGEN_CACHE",
            folder + "/cache",
            "LC_ALL",
            "xx_XX.UTF-8");
    assertThat(verify(environment).ok()).containsPattern("simulator +Verilator \\d");
    assertThat(Files.readAllLines(folder.resolve("calls")))
        .allMatch(call -> call.startsWith("0 clang++"))
        .anyMatch(call -> call.contains("-include"));
  }

  @Test
  void aCompilerThatIsNotThereIsNamed() throws IOException {
    Run run = verify(Map.of("CXX", "no-such-compiler -O1"));
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).hasLineCount(1).contains("CXX names 'no-such-compiler'");
  }

  @Test
  void anOldToolIsRefusedBeforeItRuns() throws IOException {
    script("verilator", "echo 'Verilator 4.228 2022-10-01'");
    Run run = verify(Map.of("PATH", folder + ":" + System.getenv("PATH")));
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err())
        .isEqualTo("dithergen: verilator 4.228 is too old; install 5.002 or later\n");
  }

  @ParameterizedTest
  @CsvSource({
    "YOSYS,Yosys 0.9 (git sha1 1979e0b)",
    "YOSYS,Yosys 0.14 (git sha1 a4522d628)",
    "IVERILOG,Icarus Verilog version 10.3 (stable)"
  })
  void versionsAreComparedAsNumbers(Tool tool, String line) {
    assertThatThrownBy(() -> tool.versionIn(line)).hasMessageContaining("is too old");
  }

  @ParameterizedTest
  @CsvSource({
    "VERILATOR,Verilator 5.020 2024-01-01",
    "YOSYS,Yosys 0.100+3 (git sha1 0)",
    "CXX,Apple clang version 15.0.0"
  })
  void aWarningIsNotAVersion(Tool tool, String line) {
    String warnings =
        "perl: warning: Setting locale failed.\n\tLC_ALL = \"xx_XX.UTF-8\",\nWarning: libfoo 1.2 is old\n";
    assertThat(tool.versionIn(warnings + line + "\nCopyright 1.0\n")).isEqualTo(line);
  }

  @Test
  void theCycleTimeoutComesFromTheEnvironment() throws IOException {
    verify(Map.of("DITHERGEN_CYCLE_TIMEOUT", "1m")).refused("DITHERGEN_CYCLE_TIMEOUT must be");
    Run.dithergen("generate counter --name d -o", folder).ok();
    Path top = folder.resolve("rtl/d.v");
    Files.writeString(
        top,
        Files.readString(top)
            .replace("endmodule", "reg t = 0; initial while (1) t = !t;\nendmodule"));
    ProcessBuilder process = Run.process("verify --simulator icarus --rtl", folder);
    process.environment().put("DITHERGEN_CYCLE_TIMEOUT", "1");
    Run run = Run.of(process);
    assertThat(run.status()).isEqualTo(3);
    assertThat(run.err()).contains("more than 1 s in cycle 0");
  }

  @Test
  void aToolThatIsStoppedAtItsLimitGivesNothing(@TempDir Path place) throws IOException {
    Files.writeString(place.resolve("slow.v"), "module slow; initial forever #1; endmodule\n");
    assertThat(
            Tool.IVERILOG.runWithin(
                place, List.of("-o", "slow.vvp", "slow.v"), Duration.ofMinutes(1)))
        .isPresent();
    assertThat(Tool.VVP.runWithin(place, List.of("slow.vvp"), Duration.ofSeconds(1))).isEmpty();
  }
}
