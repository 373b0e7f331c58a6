package org.dithergen.sim;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.OutsideVerilog;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.sim.driver.SetupException;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Slow;
import org.dithergen.verilog.Reset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;

/** Hand-written Verilog gives the same answer on both simulators, or the same refusal. */
@ParameterizedClass
@EnumSource(names = {"VERILATOR", "ICARUS"})
@Slow
class OutsideVerilogTest {
  private static final String PORTS = "(input wire clk, input wire [7:0] a, output reg [7:0] y);\n";

  @Parameter private Simulator simulator;
  @TempDir private Path folder;

  private static OutsideVerilog theirs(String before, String rest) {
    return new OutsideVerilog("theirs", before + "module theirs " + rest + "\nendmodule\n")
        .input("a", Shape.unsigned(8))
        .output("y", Shape.unsigned(8));
  }

  private static Module clocked(String before, String body) {
    return theirs(before, PORTS + body).clocked().build();
  }

  private Testbench bench(Module module) {
    return Testbench.of(module).simulator(simulator);
  }

  /** Gives each value of a for a cycle, and returns y in those cycles. */
  private static List<Long> play(Testbench bench, long... values) {
    try (Simulation simulation = bench.start()) {
      Cycles cycles = simulation.cycles(values.length);
      IntStream.range(0, values.length).forEach(i -> cycles.port("a").set(i, values[i]));
      simulation.run(cycles);
      return IntStream.range(0, values.length).mapToObj(cycles.port("y")::get).toList();
    }
  }

  private static Path fromHere(Path file) {
    return Path.of("").toAbsolutePath().relativize(file);
  }

  @Test
  void filesAreReadFromTheCurrentFolderAsTheyAreNow() throws IOException {
    Path inner = Files.writeString(folder.resolve("inner.vh"), "`define STEP 1\n");
    Path outer = Files.writeString(folder.resolve("outer.vh"), "`include \"" + inner + "\"\n");
    Path table = Files.writeString(folder.resolve("table.hex"), "10\n20\n");
    Testbench bench =
        bench(
            clocked(
                "`include \"" + fromHere(outer) + "\"\n",
                "reg [7:0] t [0:1]; initial $readmemh(\""
                    + fromHere(table)
                    + "\", t);\nalways @* y = t[a[0]] + `STEP;"));
    assertThat(play(bench, 0, 1)).containsExactly(17L, 33L);
    FileTime before = Files.getLastModifiedTime(inner);
    Files.setLastModifiedTime(Files.writeString(inner, "`define STEP 2\n"), before);
    assertThat(play(bench, 0, 1)).containsExactly(18L, 34L);
    Files.delete(table);
    assertThatThrownBy(bench::start)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("table.hex', which cannot be opened");
  }

  @Test
  void signedParametersKeepTheirSign() {
    Module theirs =
        theirs(
                "",
                "#(parameter K = 0, parameter integer I = 0) "
                    + PORTS
                    + "always @* y = a + (K < 0) + (I < 0 ? 2 : 0);")
            .clocked()
            .parameter("K", Shape.signed(8))
            .parameter("I", Shape.signed(8))
            .build();
    ModuleBuilder m = new ModuleBuilder("top");
    Instance u =
        m.instance("u", theirs)
            .parameter("K", m.constant(Shape.signed(8), BigInteger.valueOf(-3)))
            .parameter("I", m.parameter("P", Shape.signed(8), BigInteger.valueOf(-128)));
    m.output("y", u.connect("a", m.input("a", 8)).output("y"));
    assertThat(play(bench(m.build()), 0)).containsExactly(3L);
  }

  @Test
  void everyKindOfCheckFailsWithItsPlace() {
    List<String> checks =
        List.of(
            "assert (a != 0);",
            "assert (a != 1) else $error(\"got %0d\", a + 8'd0);",
            "if (a == 2) $error(\"got 2\");",
            "if (a == 3) $fatal(1, \"got %0d\", a);",
            "if (a == 4) $stop;",
            "if (a == 5) $finish(1);",
            "if (a == 6) $fatal;");
    Testbench bench =
        bench(
            clocked(
                "",
                checks.stream().collect(joining("\n", "always @(posedge clk) begin\n", "\n"))
                    + """
                    $display("ERROR: rtl/theirs.v:3: %%Error"); $warning("hm"); $info("so"); $write("x");
                    unique case (a) 8'd200: $display("rare"); endcase
                    end
                    always @* y = a;
                    final if (a == 7) $error("at the end");
                    """));
    assertThat(play(bench, 9, 10)).containsExactly(9L, 10L);
    for (int value = 0; value < checks.size(); value++) {
      long bad = value;
      String text = checks.get(value).contains("got") ? " with \"got " + value + "\"" : "";
      assertThatThrownBy(() -> play(bench, 9, bad))
          .isInstanceOf(MismatchError.class)
          .hasMessage(
              "theirs.v:%d: a check failed%s (cycle 2): %s", 3 + value, text, checks.get(value));
    }
    assertThatThrownBy(() -> play(bench, 7)).hasMessageContaining("with \"at the end\"");
  }

  @Test
  void onlyInitialChecksCountWhileTheInputsAreNoise() {
    String checked =
        "always @* begin y = a; assert (a == 1); end\nalways @(posedge clk) assert (a == 1);\n";
    assertThat(play(bench(clocked("", checked)), 1)).containsExactly(1L);
    assertThatThrownBy(
            bench(clocked("", checked + "initial /* always */ $error(\"too wide\");"))::start)
        .isInstanceOf(MismatchError.class)
        .hasMessageContainingAll("theirs.v:4", "too wide");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          input [3:0] a, output [7:0] y | 'a' of module theirs is declared as an input of 8 bits, but in the Verilog it is an input of 4
          input [7:0] a, output [8:0] y | 'y' of module theirs is declared as an output of 8 bits, but in the Verilog it is an output of 9
          input [7:0] a, input [7:0] y | 'y' of module theirs is declared as an output of 8 bits, but in the Verilog it is an input
          inout [7:0] a, output [7:0] y | in the Verilog it is an inout
          input [7:0] A, output [7:0] y | 'a' of module theirs is declared, but the Verilog has only
          input [7:0] a, b__c, output [7:0] y | 'b__c' of module theirs is an input of 8 bits in the Verilog, but is not declared
          input clk, input [7:0] a, output [7:0] y | clocked() declares clk
          """)
  void portsThatDifferAreRefusedByName(String ports, String message) {
    assertThatThrownBy(bench(theirs("", "(" + ports + ");").build())::start)
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(message);
  }

  private static Module withWidths(int... widths) {
    Module theirs =
        theirs(
                "",
                "#(parameter W = 1) (input [W-1:0] a, output [0:7] y, output spare); assign y = ~a;")
            .parameter("W", Shape.unsigned(8))
            .build();
    ModuleBuilder m = new ModuleBuilder("top");
    Signal value = m.input("a", 8);
    for (int width : widths) {
      Signal parameter =
          m.parameter("W" + width, Shape.unsigned(8), BigInteger.valueOf(width - 1L));
      value =
          m.instance("u", theirs).parameter("W", parameter.add(1)).connect("a", value).output("y");
    }
    m.output("y", value);
    return m.build();
  }

  @Test
  void widthsAreThoseOfEachInstance() {
    assertThat(play(bench(withWidths(8)), 1)).containsExactly(254L);
    assertThatThrownBy(bench(withWidths(8, 7))::start)
        .hasMessageContainingAll("'a'", "#(.W(8'd7))");
  }

  @Test
  void aParameterThatIsNotThereIsRefused() {
    ModuleBuilder m = new ModuleBuilder("top");
    Module theirs = theirs("", PORTS).clocked().parameter("GAIN", Shape.unsigned(8)).build();
    Instance u = m.instance("u", theirs).parameter("GAIN", m.constant(8, 1));
    m.output("y", u.connect("a", m.input("a", 8)).output("y"));
    assertThatThrownBy(bench(m.build())::start).hasMessageContaining("GAIN");
  }

  @ParameterizedTest
  @CsvSource({"ASYNC_LOW,negedge rst_n,!rst_n"})
  void anAsynchronousResetNeedsNoClock(Reset reset, String edge, String active) {
    String text =
        "(input %s, input [7:0] a, output reg [7:0] y);\nwire still = &a && !a[0];\n"
            + "always @(posedge still or %s) if (%s) y <= 8'd66; else y <= a;";
    Module module = theirs("", text.formatted(reset.port(), edge, active)).resettable().build();
    for (int seed = 1; seed <= 6; seed++) {
      assertThat(play(bench(module).reset(reset).seed(seed), 0)).containsExactly(66L);
    }
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({"ASYNC_HIGH,posedge rst,rst"})
  void norDoesOneThatIsActiveHigh(Reset reset, String edge, String active) {
    anAsynchronousResetNeedsNoClock(reset, edge, active);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          `timescale 1us/1ns;`resetall | always @(posedge clk) y <= #1 a;                 | 3
          // none | wire [7:0] p, q, r; assign #1 p = a; assign #2 q = p + a; assign #1 r = q; always @* y = r; | 8
          """)
  void delaysAreKeptInCyclesOfTenNanoseconds(String directives, String body, long last) {
    Module module = clocked(directives.replace(';', '\n') + "\n", "initial y = 0;\n" + body);
    assertThat(play(bench(module), 1, 2, 3, 4)).endsWith(last);
  }

  @Nightly
  @ParameterizedTest
  @CsvSource({
    "`timescale 100ps/1fs, always @(posedge clk) #70 y = a;, 4",
    "`timescale 1ps/1ps, always @(posedge clk) y <= $time / 1000;, 35"
  })
  void soTheyAreAtOtherTimescales(String directives, String body, long last) {
    delaysAreKeptInCyclesOfTenNanoseconds(directives, body, last);
  }

  @Test
  void aCycleThatDoesNotEndNamesTheLimit() {
    Module spinning =
        clocked(
            "",
            "integer n; always @(posedge clk) begin n = 0; while (a == 7 && n < 8) n = (n + a) % 8; y <= n; end");
    assertThatThrownBy(() -> play(bench(spinning).cycleTimeout(Duration.ofSeconds(1)), 1, 7))
        .isInstanceOf(ToolException.class)
        .hasMessageContainingAll("more than 1 s in cycle 2", "DITHERGEN_CYCLE_TIMEOUT");
  }

  @Test
  void aPulseShorterThanAGateDelayNeverGetsThrough() {
    Testbench bench =
        bench(
            clocked(
                "",
                "wire [7:0] q; assign #13 q = a; initial #14 y = 0; always @(posedge clk) if (q == 1) y <= 1;"));
    if (simulator == Simulator.VERILATOR) {
      assertThatThrownBy(bench::start).hasMessageContainingAll("5 ns or more", "use Icarus");
    } else {
      assertThat(play(bench, 3, 1, 3, 3, 3)).containsOnly(0L);
    }
  }

  @Test
  void aDelayOfMoreThanACycleIsKeptOrRefused() {
    Testbench bench = bench(clocked("", "initial y = 0; always @(posedge clk) y <= #12 a;"));
    try {
      assertThat(play(bench, 1, 2, 3, 4)).endsWith(1L, 2L);
    } catch (SetupException refusal) {
      assertThat(refusal).hasMessageStartingWith("Verilator cannot be trusted");
    }
  }
}
