package org.dithergen.synth;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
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
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

@Slow
class FlowTest {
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
    assertThat(IpCore.of(m.build()).synthesize(Fpga.ICE40).megahertz().orElseThrow())
        .isBetween(50.0, 170.0);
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
