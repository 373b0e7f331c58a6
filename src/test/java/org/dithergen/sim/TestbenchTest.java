package org.dithergen.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dithergen.hdl.Signal.mux;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntConsumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.OutsideVerilog;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Shape;
import org.dithergen.testing.Slow;
import org.dithergen.verilog.Reset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

@Slow
class TestbenchTest {
  private static final List<Beat> INPUTS =
      LongStream.range(0, 200).mapToObj(x -> Beat.of("x", x % 16)).toList();

  @TempDir private Path folder;

  /** Adds a constant, one beat at a time. A careless one forgets its result under a stall. */
  private static Module adder(int constant, boolean careless) {
    ModuleBuilder m = new ModuleBuilder("adder");
    Receiver in = m.receiver("in");
    Sender out = m.sender("out");
    Register full = m.register("full", 1).resetTo(0);
    in.ready(full.not());
    full.next(careless ? in.fire() : mux(full, out.ready().not(), in.valid()));
    out.valid(full)
        .data(
            "y",
            m.register("y", 8)
                .resetTo(0)
                .nextWhen(in.fire(), in.data("x", 4).extend(8).add(constant)));
    return m.build();
  }

  private static UnaryOperator<Beat> plus(int constant) {
    return in -> Beat.of("y", in.get("x") + constant);
  }

  private static Module outside(String body) {
    String source =
        "module theirs (input wire clk, input wire [7:0] a, output reg [7:0] y);\n"
            + body
            + "\nendmodule\n";
    return new OutsideVerilog("theirs", source)
        .clocked()
        .input("a", Shape.unsigned(8))
        .output("y", Shape.unsigned(8))
        .build();
  }

  @Test
  void aSeedGivesTheSameRunOnEveryBackEnd() {
    assertThat(
            Stream.of(Simulator.values())
                .map(each -> Testbench.of(adder(1, false)).simulator(each).check(INPUTS, plus(1)))
                .distinct())
        .hasSize(1);
  }

  @ParameterizedTest
  @EnumSource(Simulator.class)
  void wrongResultsAndBrokenHandshakesAreFound(Simulator simulator) {
    Path vcd = folder.resolve("a wave.vcd");
    assertThatThrownBy(
            () ->
                Testbench.of(adder(1, false))
                    .simulator(simulator)
                    .waveform(vcd)
                    .check(INPUTS, plus(2)))
        .isInstanceOf(MismatchError.class)
        .hasMessageContainingAll("x=0", "y=2", "y=1");
    assertThat(vcd).content().contains("$enddefinitions", " full ");
    assertThatThrownBy(
            () -> Testbench.of(adder(1, true)).simulator(simulator).check(INPUTS, plus(1)))
        .hasMessageContaining("out_valid fell");
    Transactions starved = new Transactions().expect("out", Beat.of("y", 1));
    assertThatThrownBy(
            () -> Testbench.of(adder(1, false)).simulator(simulator).patience(50).check(starved))
        .hasMessageContaining("hung");
  }

  @Test
  void aValueThatDoesNotFitIsRefused() {
    Testbench bench = Testbench.of(adder(1, false)).simulator(Simulator.BUILTIN);
    assertThatThrownBy(() -> bench.check(List.of(Beat.of("x", 0xff)), plus(1)))
        .hasMessageContainingAll("255", "'x'");
    try (Simulation simulation = bench.start()) {
      assertThatThrownBy(() -> simulation.cycles(1).port("x").set(0, 0xff))
          .hasMessageContainingAll("255", "'x'");
    }
  }

  @Test
  void icarusReportsAnUnknownOutput() {
    ModuleBuilder m = new ModuleBuilder("forgetful");
    Register never = m.register("never", 2);
    m.output("y", never.next(never.add(1)));
    try (Simulation simulation = Testbench.of(m.build()).simulator(Simulator.ICARUS).start()) {
      assertThatThrownBy(() -> simulation.run(simulation.cycles(2)))
          .isInstanceOf(MismatchError.class)
          .hasMessageContaining("output y is X");
    }
  }

  @ParameterizedTest
  @CsvSource({"VERILATOR,300000", "ICARUS,20000"})
  void aChattyDesignNeitherBlocksNorCorrupts(Simulator simulator, int count) {
    Module chatty =
        outside(
            "always @(posedge clk) begin y <= 8'd0; y <= a; $display(\"out %d\", a); $fdisplay(32'h80000002, \"err\"); end");
    Simulation simulation = Testbench.of(chatty).simulator(simulator).start();
    try (simulation) {
      Cycles batch = simulation.cycles(count);
      IntStream.range(0, count).forEach(cycle -> batch.port("a").set(cycle, cycle % 251));
      simulation.run(batch);
      assertThat(
              IntStream.range(1, count)
                  .filter(cycle -> batch.port("y").get(cycle) != (cycle - 1) % 251))
          .isEmpty();
    }
    assertThat(simulation.log()).contains("out ");
  }

  @Test
  void aSimulatorThatDiesIsQuoted() {
    Module dying =
        outside(
            "always @(posedge clk) if ($time > 50) begin $display(\"last words\"); $c(\"abort();\"); end");
    try (Simulation simulation = Testbench.of(dying).start()) {
      assertThatThrownBy(() -> simulation.run(simulation.cycles(50)))
          .isInstanceOf(ToolException.class)
          .hasMessageContainingAll("killed by signal", "last words");
    }
  }

  @Test
  void theCacheSurvivesRacesAndDamage() throws IOException {
    Path cache = folder.resolve("a cache's folder");
    IntConsumer check =
        constant -> Testbench.of(adder(constant, false)).cache(cache).check(INPUTS, plus(constant));
    Stream.of(3, 4, 3)
        .map(
            constant ->
                CompletableFuture.runAsync(
                    () -> check.accept(constant), job -> new Thread(job).start()))
        .toList()
        .forEach(CompletableFuture::join);
    List<Path> programs;
    try (Stream<Path> files = Files.walk(cache)) {
      programs = files.filter(file -> file.endsWith("simulation")).toList();
    }
    assertThat(programs).hasSize(2);
    // Each entry now holds a program that runs, but is the other design's.
    byte[] first = Files.readAllBytes(programs.get(0));
    Files.write(programs.get(0), Files.readAllBytes(programs.get(1)));
    Files.write(programs.get(1), first);
    check.accept(3);
    check.accept(4);
  }

  @ParameterizedTest
  @EnumSource(Simulator.class)
  void patienceWithoutEndFailsNoSoundDesign(Simulator simulator) {
    assertThatCode(
            () ->
                Testbench.of(adder(1, false))
                    .simulator(simulator)
                    .patience(Long.MAX_VALUE)
                    .check(INPUTS, plus(1)))
        .doesNotThrowAnyException();
  }

  @Test
  void theBuiltInWaveformHasTheDesignsOwnReset() {
    Path vcd = folder.resolve("run.vcd");
    Testbench.of(adder(1, false))
        .simulator(Simulator.BUILTIN)
        .reset(Reset.ASYNC_LOW)
        .waveform(vcd)
        .check(INPUTS, plus(1));
    assertThat(vcd).content().contains(" r rst_n ").containsPattern("(?s).*\n1r\n[^r]*$");
  }
}
