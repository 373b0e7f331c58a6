package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Module;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Lint;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Scoreboard;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The AXI4-Stream top keeps its rules on every block. The layout is spelt out here, and not asked
 * for.
 */
class AxiStreamTest {
  static Stream<String> tops() {
    return Designs.everyStructure().filter(line -> line.contains("interface=axis"));
  }

  @ParameterizedTest
  @MethodSource("tops")
  void noInputReachesAnOutputWithinACycle(String line) {
    Module top = Designs.of(line).module();
    assertThat(top.ports())
        .filteredOn(port -> !port.isInput())
        .isNotEmpty()
        .allSatisfy(port -> assertThat(top.inputsReaching(port.name())).isEmpty());
  }

  @ParameterizedTest
  @MethodSource("tops")
  void itTakesNoLongerThanTheBlockAlone(String line) {
    assertThat(cycles(line))
        .isLessThanOrEqualTo(cycles(line.replaceAll(" (interface|user-bits)=\\S+", "")) + 1);
  }

  private static long cycles(String line) {
    Design design = Designs.of(line);
    try (Scoreboard scoreboard = Scoreboard.open(design, Simulator.BUILTIN)) {
      scoreboard.playAll(
          Stream.generate(design.behaviour().stimulus(new SplittableRandom(1), 100))
              .limit(100)
              .iterator(),
          checked -> {});
      scoreboard.finish();
      return scoreboard.cycles();
    }
  }

  @ParameterizedTest
  @MethodSource("tops")
  void aResetLeavesEveryReadyAndValidLow(String line) {
    Design design = Designs.of(line);
    try (Simulation simulation =
        DesignUnderTest.of(design).rtl().testbench(Simulator.BUILTIN, 1).start()) {
      Cycles busy = simulation.cycles(40);
      design.inputs().forEach(stream -> busy.port(stream.valid().name()).fill(1));
      simulation.run(busy);
      simulation.reset();
      simulation.run(busy);
      assertThat(design.module().ports())
          .filteredOn(port -> !port.isInput() && port.name().matches(".*_t(ready|valid)"))
          .isNotEmpty()
          .allMatch(port -> busy.port(port.name()).get(0) == 0);
    }
  }

  @Test
  void fieldsLieLowestFirstInWholeBytesWithTheirSign() {
    Design design =
        Designs.of(
            "rounder scheme=nearest width=12 bits=4 signed=true lanes=2 interface=axis user-bits=5");
    try (Simulation simulation =
        DesignUnderTest.of(design).rtl().testbench(Simulator.BUILTIN, 1).start()) {
      Cycles cycles = simulation.cycles(3);
      cycles.port("m_axis_tready").fill(1);
      cycles.port("s_axis_tvalid").set(1, 1);
      // x1 = 2.75 and x0 = -3.25, with anything in the padding.
      cycles.port("s_axis_tdata").set(1, 0xa2c0_5cc0L);
      cycles.port("s_axis_tlast").set(1, 1);
      cycles.port("s_axis_tuser").set(1, 21);
      simulation.run(cycles);
      assertThat(
              Stream.of("tvalid", "tdata", "tlast", "tuser")
                  .map(port -> cycles.port("m_axis_" + port).get(2)))
          .containsExactly(1L, 0x03fdL, 1L, 21L);
    }
  }

  @Test
  void portsHaveTheNamesByWhichToolsFindThem() {
    Design design = Designs.of("matmul interface=axis user-bits=1 name=d");
    List<String> names = new ArrayList<>(List.of("aclk", "aresetn"));
    Designs.expand("{s_axis_right,s_axis_left,m_axis}_t{valid,ready,data,last,user}")
        .forEach(names::add);
    assertThat(
            Pattern.compile("(?m)^  (?:in|out)put.* (\\w+),? +//")
                .matcher(DesignUnderTest.of(design).rtl().verilog().get("d.v"))
                .results()
                .map(match -> match.group(1)))
        .containsExactlyElementsOf(names);
  }

  @Test
  @Slow
  void lintIsSilent() throws IOException {
    Module all = Lint.together(tops().map(line -> Designs.of(line).module()).toList());
    assertThat(Lint.complaints("all", Verilog.emit(all, Reset.SYNC_LOW))).isEmpty();
  }

  @Test
  @Slow
  void runSynthesisAndTheNetlistWorkOnTheTop(@TempDir Path folder) throws IOException {
    Path samples = Files.writeString(folder.resolve("x.csv"), "x\n2.25\n-7.5\n0.3\n");
    String block = "rounder --scheme feedback --width 12 --bits 4 --signed";
    assertThat(Run.dithergen("run", block, "--interface axis --user-bits 3 --input", samples).ok())
        .isEqualTo(Run.dithergen("run", block, "--simulator model --input", samples).ok());
    assertThat(
            Run.dithergen(
                    "verify --netlist --simulator icarus --count 200",
                    block,
                    "--interface axis --user-bits 3")
                .ok())
        .startsWith("PASS");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "encoder --interface axis # needs a ready",
        "counter --interface axis # drop --interface axis",
        "rounder --user-bits 2 # add --interface axis",
        "rounder --interface axis --user-bits 257 # 0..256",
        "random --interface axis --user-bits 1 # drop --user-bits",
        "rounder --interface axis --reset-active high # aresetn is active low",
        "rounder --interface axis --name aclk # one of its ports",
        "rounder --interface axi # did you mean 'axis'"
      })
  void whatCannotBeBuiltIsRefused(String block, String mend, @TempDir Path folder) {
    Run.dithergen("generate", block, "-o", folder).refused(mend);
  }
}
