package org.dithergen.synth;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.ip.IpCore;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Testbench;
import org.dithergen.synth.energy.GateNetlist;
import org.dithergen.synth.energy.GateStepper;
import org.dithergen.synth.energy.LibertyException;
import org.dithergen.synth.energy.Switching;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The energy of circuits that are small enough to work out by hand, in a library of round numbers.
 */
class EnergyTest {
  private static final String OSU = "/usr/share/qflow/tech/osu018/osu018_stdcells.lib";

  /** At 2 V, an edge on a pin of C pF takes 2C pJ. */
  private static final String LIBRARY =
      """
      library (round) {
        capacitive_load_unit (1, pf);
        voltage_unit : "1V";
        leakage_power_unit : "1nW";
        nom_voltage : 2;
        power_lut_template (by_load) { variable_1 : total_output_net_capacitance; index_1 ("0, 4"); }
        power_lut_template (by_edge) { variable_1 : input_transition_time; index_1 ("0, 1"); }
        cell (INV) {
          area : 1;
          cell_leakage_power : 3;
          pin (A) { direction : input; capacitance : 1; }
          pin (Y) {
            direction : output;
            function : "A'";
            internal_power () {
              related_pin : "A";
              rise_power (by_load) { values ("10, 30"); }
              fall_power (by_load) { values ("1, 5"); }
            }
            timing () {
              related_pin : "A";
              rise_transition (scalar) { values ("0.75"); }
              fall_transition (scalar) { values ("0.25"); }
            }
          }
        }
        cell (NAND) {
          area : 2;
          pin (A, B) { direction : input; capacitance : 0.5; }
          pin (Y) {
            direction : output;
            function : "!(A B)";
            internal_power () { related_pin : "A"; power (scalar) { values ("100"); } }
            internal_power () { related_pin : "B"; when : "A"; power (scalar) { values ("200"); } }
            internal_power () { related_pin : "B"; when : "!A"; power (scalar) { values ("400"); } }
          }
        }
        cell (DFF) { /* the clock costs 2 * 6 + 7 + 11 = 30 a cycle */
          area : 4;
          cell_leakage_power : 5;
          ff (IQ, IQN) { clocked_on : "CK"; next_state : "D"; }
          pin (CK) {
            direction : input;
            capacitance : 3;
            internal_power () { rise_power (scalar) { values ("7"); } fall_power (scalar) { values ("11"); } }
          }
          pin (D) {
            direction : input;
            capacitance : 2;
            internal_power () { power (by_edge) { values ("0, 8"); } }
          }
          pin (Q) {
            direction : output;
            function : "IQ";
            internal_power () {
              related_pin : "CK";
              rise_power (scalar) { values ("13"); }
              fall_power (scalar) { values ("17"); }
            }
          }
        }
      }
      """;

  private static final String TOGGLE =
      """
      {"ports": {"clk": {"bits": [2]}, "q": {"bits": [3]}},
       "cells": {"a": {"type": "INV", "connections": {"A": [3], "Y": [4]}},
                 "b": {"type": "DFF", "connections": {"CK": [2], "D": [4], "Q": [3]}},
                 "c": {"type": "DFF", "connections": {"CK": [2], "D": ["0"]}}}}
      """;

  @TempDir private Path folder;

  private static Module toggle() {
    ModuleBuilder m = new ModuleBuilder("toggle");
    Register state = m.register("state", 1);
    m.output("q", state.next(state.not()));
    return m.build();
  }

  /** What the cycles after the first two take. */
  private static Switching switching(
      String library, String netlist, Module ports, int cycles, Consumer<Cycles> inputs) {
    GateNetlist gates = new GateNetlist(library, JsonParser.parseString(netlist).getAsJsonObject());
    List<GateStepper> started = new ArrayList<>();
    Testbench bench =
        Testbench.of(ports)
            .stepper(
                setup -> {
                  started.add(new GateStepper(gates, setup));
                  return started.get(0);
                });
    try (Simulation simulation = bench.start()) {
      simulation.run(simulation.cycles(2));
      Switching before = started.get(0).switching();
      Cycles batch = simulation.cycles(cycles);
      inputs.accept(batch);
      simulation.run(batch);
      Switching after = started.get(0).switching();
      return new Switching(
          after.cycles() - before.cycles(),
          after.clock() - before.clock(),
          after.idleClock() - before.idleClock(),
          after.charge() - before.charge(),
          after.internal() - before.internal(),
          after.leakage());
    }
  }

  /**
   * In two cycles every net of the loop rises and falls. The pins A and D take 2 * (2 + 4). Within
   * the cells, Q takes 13 + 17; the inverter 20 + 3, at a load of 2; and D twice 4, at an edge of
   * 0.5.
   */
  private static void assertToggles(String library) {
    Switching taken = switching(library, TOGGLE, toggle(), 2, batch -> {});
    assertThat(
            new double[] {
              taken.clock(),
              taken.idleClock(),
              taken.charge(),
              taken.internal(),
              taken.leakage() * 1e9
            })
        .containsExactly(new double[] {120, 60, 12, 61, 13}, within(1e-9));
  }

  @Test
  void aFlipFlopThatTogglesAndOneThatRests() {
    assertToggles(LIBRARY);
  }

  @Test
  void theLibraryMayBeWrittenInOtherWays() {
    assertToggles(LIBRARY.replace("\n", "\r\n").replace("\"10, 30\"", "\\\r\n\"10, \\\r\n 30\""));
    assertToggles(
        LIBRARY.replace(";\n", " // why\n").replaceAll("(cell|pin) \\((\\w+)\\)", "$1(\"$2\")"));
    assertToggles(LIBRARY.replace("(1, pf)", "(1000, ff)").replace("\"1nW\"", "1000pW"));
    assertToggles(
        LIBRARY.replace(
            "nom_voltage : 2;",
            "nom_voltage : 5; default_operating_conditions : low; operating_conditions (low) { voltage : 2; }"));
  }

  /** The output falls with A and B together, and rises with B alone while A is high. */
  @Test
  void anEdgeCostsTheMeanOverItsCausesWithTheTablesWhoseConditionHolds() {
    ModuleBuilder m = new ModuleBuilder("gate");
    m.output("y", m.input("a", 1).and(m.input("b", 1)).not());
    String netlist =
        """
        {"ports": {"a": {"bits": [2]}, "b": {"bits": [3]}, "y": {"bits": [4]}},
         "cells": {"g": {"type": "NAND", "connections": {"A": [2], "B": [3], "Y": [4]}}}}
        """;
    Switching taken =
        switching(
            LIBRARY,
            netlist,
            m.build(),
            2,
            batch -> {
              batch.port("a").set(0, 1);
              batch.port("a").set(1, 1);
              batch.port("b").set(0, 1);
            });
    assertThat(new double[] {taken.charge(), taken.internal()})
        .containsExactly(new double[] {3, 150 + 200}, within(1e-9));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "nom_voltage : 2; # time_unit : 1ns; # no nom_voltage",
        "(1, pf) # (1, yd) # no capacitive_load_unit",
        "\"10, 30\" # \"10\" # 1 values for its 2 places",
        "\"10, 30\" # \"10, many\" # must be numbers",
        "\"A'\" # \"A + Z\" # is no expression of A, Y",
        "cell (INV) { # cell (INV) {{ # in line 8",
        "cell (INV) # cell (BUF) # no cell for the netlist's INV",
        "ff (IQ # latch (IQ # no plain gate or flip-flop"
      })
  void aLibraryThatDoesNotServeIsRefused(String before, String after, String message) {
    assertThatThrownBy(() -> assertToggles(LIBRARY.replace(before, after)))
        .isInstanceOf(LibertyException.class)
        .hasMessageContaining(message);
  }

  @Test
  void aClockThatIsNotPlainIsRefused() {
    assertThatThrownBy(
            () -> assertToggles(LIBRARY.replace("clocked_on : \"CK\"", "clocked_on : \"!CK\"")))
        .hasMessageContaining("inverted");
  }

  private static JsonObject energy(Object... options) {
    return JsonParser.parseString(
            Run.dithergen(
                    ArrayUtils.addAll(
                        new Object[] {"synth --energy --json --liberty", OSU}, options))
                .ok())
        .getAsJsonObject();
  }

  private static double figure(JsonObject report, String name) {
    return report.getAsJsonObject("energy").get(name).getAsDouble();
  }

  /**
   * In this library a clock pin has 0.0279235 pF at 1.8 V, and its fastest edges take 0.006865 and
   * 0.11034 pJ.
   */
  @Slow
  @Test
  void theClockOfARealLibraryIsCountedForEveryFlipFlopAndYourDataDecidesTheRest()
      throws IOException {
    String design = "binary-multiplier --width 4 --input";
    JsonObject still =
        energy(design, Files.writeString(folder.resolve("a.csv"), "0,0\n".repeat(50)));
    JsonObject busy =
        energy(design, Files.writeString(folder.resolve("b.csv"), "0.9,0.6\n0.3,0.8\n".repeat(25)));
    int flops = still.getAsJsonObject("cells").get("DFFPOSX1").getAsInt();
    assertThat(figure(still, "cycles")).isEqualTo(50 * 6);
    assertThat(List.of(figure(still, "clockPins"), figure(busy, "clockPins")))
        .allSatisfy(
            clock ->
                assertThat(clock)
                    .isCloseTo(
                        6 * flops * (0.0279235 * 1.8 * 1.8 + 0.006865 + 0.11034), within(1e-6)));
    assertThat(figure(busy, "withinCells")).isGreaterThan(1.5 * figure(still, "withinCells"));
  }

  static Stream<String> blocks() {
    return Designs.everyBlock().map(line -> line.replaceAll(" (\\S+)=(\\S+)", " --$1 $2"));
  }

  /** Its netlist must also give the model's results. */
  @Nightly
  @ParameterizedTest
  @MethodSource("blocks")
  void everyBlockHasAnEnergy(String block) throws IOException {
    Path weights = Files.writeString(folder.resolve("w.csv"), "0.5,-0.2");
    JsonObject report =
        block.startsWith("matvec")
            ? energy("matvec --count 20 --weights", weights)
            : energy(block, "--count 20");
    assertThat(figure(report, "picojoules")).isGreaterThan(figure(report, "clockPins"));
    assertThat(figure(report, "operations")).isEqualTo(20);
  }

  @Slow
  @Test
  void anOwnModuleIsMeasuredForEachBeatOfItsPackageOrOfAFile() throws IOException {
    ModuleBuilder m = new ModuleBuilder("doubler");
    Receiver in = m.receiver("in");
    Signal x = in.data("x", 4);
    m.pipeline(in, m.sender("out")).output("y", x.addGrowing(x)).end();
    Path ip = folder.resolve("ip");
    IpCore.of(m.build()).write(ip);
    JsonObject given =
        energy("--rtl", ip, "--input", Files.writeString(folder.resolve("x.csv"), "1\n2\n3\n"));
    assertThat(List.of(figure(given, "operations"), figure(given, "cycles")))
        .containsExactly(3.0, 4.0);
    assertThat(energy("--rtl", ip).getAsJsonObject("energy").get("per").getAsString())
        .isEqualTo("beat of 'in'");
  }

  @Test
  void optionsThatDoNotGoTogetherAreRefused() {
    Run.dithergen("synth counter --energy").refused("--liberty FILE");
    Run.dithergen("synth counter --count 5").refused("only with --energy");
    Run.dithergen("synth fir --energy --weights w.csv --liberty", OSU).refused("add --input FILE");
  }
}
