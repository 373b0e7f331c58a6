package org.dithergen.synth;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.ip.Area;
import org.dithergen.ip.Fpga;
import org.dithergen.ip.IpCore;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class FlowTest {
  private static final Path LIBRARY = Path.of("/usr/share/qflow/tech/osu018/osu018_stdcells.lib");
  private static final String LIBERTY =
      "--liberty /usr/share/qflow/tech/osu018/osu018_stdcells.lib";
  private static final String SMALL = "multiplier --scheme systematic --width 6 -N 10";

  @ParameterizedTest
  @CsvSource({
    "ice40,SB_LUT4,fmaxMHz",
    "ecp5,TRELLIS_FF,flipFlops",
    "asic " + LIBERTY + ",DFFPOSX1,area"
  })
  void everyTargetReportsItsCells(String target, String cell, String figure) {
    JsonObject report =
        JsonParser.parseString(Run.dithergen("synth --json", SMALL, "--target", target).ok())
            .getAsJsonObject();
    assertThat(report.getAsJsonObject("cells").get(cell).getAsInt()).isGreaterThan(10);
    assertThat(report.get(figure).getAsDouble()).isGreaterThan(10);
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({"xilinx,FDRE,luts"})
  void soDoesXilinx(String target, String cell, String figure) {
    everyTargetReportsItsCells(target, cell, figure);
  }

  @ParameterizedTest
  @ValueSource(strings = {SMALL + " --target ecp5", SMALL + " --target asic " + LIBERTY})
  void netlistsAgreeWithTheModel(String design) {
    assertThat(Run.dithergen("verify --netlist --count 60", design).ok())
        .contains("PASS", "netlist");
  }

  @Nightly
  @Test
  void soDoesOneWithBlockRam() {
    netlistsAgreeWithTheModel(
        "matmul --scheme systematic --variant separate --bits 4 --width 8 -N 32 --cols 8");
  }

  @Test
  void aDesignWithMorePortsThanTheDeviceHasPinsIsTimed() {
    assertThat(
            Run.dithergen("synth outer --scheme deterministic -N 2 --width 32 --rows 7 --cols 1")
                .ok())
        .containsPattern("Fmax +[\\d.]+ MHz");
  }

  /** The only path between its own registers is short, and would pass 300 MHz. */
  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void logicAtThePortsIsTimed(boolean atTheInputs) {
    ModuleBuilder m = new ModuleBuilder("square");
    UnaryOperator<Signal> delayed = value -> m.delay("late", m.delay("early", value));
    Signal x = m.input("x", 8);
    m.output("y", atTheInputs ? delayed.apply(square(x)) : square(delayed.apply(x)));
    IpCore core = IpCore.of(m.build());
    assertThat(core.synthesize(Fpga.ICE40).megahertz().orElseThrow()).isBetween(50.0, 170.0);
    assertThat(core.synthesize(LIBRARY).megahertz().orElseThrow()).isBetween(300.0, 900.0);
  }

  /** With no buffers, the register before this select takes over 5 ns to drive it. */
  @Test
  void aNetWithManyLoadsIsTimedWithItsBuffers() {
    ModuleBuilder m = new ModuleBuilder("wide");
    m.output("y", Signal.mux(m.input("select", 1), m.input("a", 300), m.input("b", 300)));
    Area area = IpCore.of(m.build()).synthesize(LIBRARY);
    assertThat(area.megahertz().orElseThrow()).isBetween(600.0, 2000.0);
    assertThat(Run.figure(area.toString(), "its area +(\\d+)")).isGreaterThan(area.size());
    assertThat(area.toString()).containsPattern("leaves out +wires");
  }

  @ParameterizedTest
  @CsvSource({
    "exit 127, failed with status 127",
    "echo Error: no cell; echo worst slack 1.0, could not time",
    "echo worst slack INF, found no path"
  })
  void theAreaIsReportedWhereOpenStaFails(String script, String why, @TempDir Path folder)
      throws IOException {
    assertThat(
            Files.writeString(folder.resolve("sta"), "#!/bin/sh\n" + script)
                .toFile()
                .setExecutable(true))
        .isTrue();
    ProcessBuilder process = Run.process("synth counter --target asic", LIBERTY);
    process.environment().put("PATH", folder + ":" + System.getenv("PATH"));
    assertThat(Run.of(process).ok())
        .containsPattern("area +\\d+")
        .containsPattern("Fmax +none: sta " + why);
  }

  private static Signal square(Signal value) {
    return value.multiply(value);
  }

  @Test
  void theFrameIsNeitherCountedNorTheLimit() {
    ModuleBuilder m = new ModuleBuilder("inverter");
    m.output("y", m.input("x", 8).not());
    m.output("zero", m.constant(1, 0));
    Area area = IpCore.of(m.build()).synthesize(Fpga.ICE40);
    // nextpnr adds a cell for each constant.
    assertThat(area.size()).isBetween(8.0, 10.0);
    assertThat(area.megahertz().orElseThrow()).isGreaterThan(350);
  }

  @Test
  void exactBiasIsZeroOnlyForAnUnbiasedScheme() {
    assertThat(Run.dithergen("prove encoder --bias --scheme systematic").ok())
        .contains("worst-case bias: 0 pulses");
    assertThat(Run.dithergen("prove encoder --bias --scheme deterministic").ok())
        .contains("worst-case bias: 0.5 pulses at x = 1");
  }
}
