package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Lint;
import org.dithergen.testing.Run;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the emitter makes of a designer's module reads as if it had been written by hand. */
class VerilogStyleTest {
  private final ModuleBuilder m = new ModuleBuilder("top");

  private String verilog() throws IOException {
    Map<String, String> files = Verilog.emit(m.build());
    assertThat(Lint.complaints("top", files)).isEmpty();
    return files.get("top.v");
  }

  @Test
  void anyPortCanHaveAComment() throws IOException {
    Receiver in = m.receiver("in");
    m.comment("A sample.");
    Signal x = in.data("x", 4);
    in.ready(m.constant(1, 1));
    m.commentPort("in_ready", "Always high.\nverilator lint_on WIDTH");
    m.comment("The last sample.").output("y", m.register("y", 4).nextWhen(in.valid(), x));
    assertThatThrownBy(() -> m.commentPort("z", "?")).hasMessageContaining("no port 'z'");
    assertThat(verilog())
        .contains(
            """
              input  wire       in_valid,  // A beat is on offer. It holds until in_ready.
              output wire       in_ready,  // Always high.
                                           // (note) verilator lint_on WIDTH
              input  wire [3:0] x,         // A sample.
              output reg  [3:0] y          // The last sample.
            """);
  }

  @Test
  void registersShareTheirProcessAndTheirConditions() throws IOException {
    Signal load = m.input("load", 1);
    Signal step = m.input("step", 1);
    Register count = m.register("count", 4).resetTo(0);
    count.when(load, m.input("start", 4)).when(step, count.add(1)).otherwiseHold();
    m.output("count", count);
    m.output("idle", m.register("idle", 1).resetTo(1).when(load, 1).when(step, 0).otherwiseHold());
    assertThat(verilog())
        .containsOnlyOnce("always")
        .contains(
            """
                if (rst) begin
                  count <= 4'd0;
                  idle <= 1'b1;
                end else if (load) begin
                  count <= start;
                  idle <= 1'b1;
                end else if (step) begin
                  count <= count + 4'd1;
                  idle <= 1'b0;
                end
            """);
  }

  @Test
  void sectionsKeepTheDesignersOrder() throws IOException {
    Wire full = m.wire("full", 1);
    m.section("Count");
    Register count = m.register("count", 3).resetTo(0);
    m.section("Dead").delay("nobody_reads_this", count);
    m.section("Compare");
    m.comment("Of the queue.");
    Signal depth = m.wire("DEPTH", count.constant(5));
    full.drive(count.eq(depth));
    m.output("room", depth.subtractGrowing(count));
    m.section("Count");
    count.nextWhen(full.not(), count.add(1));
    assertThat(verilog())
        .doesNotContain("Dead")
        .containsSubsequence(
            "// Of the queue.\n  localparam [2:0] DEPTH = 3'd5;",
            "// Count",
            "wire full;",
            "if (!full) count <=",
            "// Compare",
            "assign full = count == DEPTH;",
            "{1'b0, DEPTH} - ");
  }

  @Test
  void arithmeticOnOneBitIsLogicAndANamedValueIsReadByItsName() throws IOException {
    Signal a = m.input("a", 1);
    Signal b = m.input("b", 1);
    m.output("toggled", a.add(1));
    m.output("difference", a.subtract(b));
    m.output("less", a.lt(b));
    m.output("late", m.delay("late", m.wire("either", a.or(b))).xor(a.or(b)));
    assertThat(verilog())
        .contains("toggled = !a;", "difference = a ^ b;", "less = !a && b;", " ^ either;");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void filesMixWithThoseThatSetATimeScaleOrUseImplicitNets(boolean oursFirst) throws IOException {
    Map<String, String> ours = Verilog.emit(Designs.of("rounder name=top").module());
    String theirs =
        "`timescale 1ps / 1ps\nmodule theirs (input a, output y);\n  assign y = a;\nendmodule\n";
    Map<String, String> files = new LinkedHashMap<>(oursFirst ? ours : Map.of());
    files.put("theirs.v", theirs);
    files.putAll(ours);
    assertThat(Lint.complaints("top", files)).isEmpty();
    assertThat(Lint.complaints("theirs", files)).isEmpty();
    String joined = String.join("", files.values());
    // Verilator objects to any file that holds several modules.
    assertThat(Lint.complaints("top", Map.of("top.v", joined), "-Wno-DECLFILENAME")).isEmpty();
    String implicit =
        "module lax (input a, output y);\n  assign n = a;\n  assign y = n;\nendmodule\n";
    try (Scratch scratch = new Scratch().write(Map.of("all.v", joined + implicit))) {
      Run.in(scratch.folder(), "iverilog -g2005 -o out all.v").ok();
    }
  }

  @Test
  void aDesignWithNoTimeScaleCanSwitchOursOff() throws IOException {
    m.output("y", m.input("x", 1));
    Map<String, String> files = new LinkedHashMap<>();
    files.put(
        "theirs.v", "module theirs (input a, output b);\n  top ours (.x(a), .y(b));\nendmodule\n");
    files.put("top.v", verilog());
    try (Scratch scratch = new Scratch().write(files)) {
      String lint = "verilator --lint-only -Wall theirs.v top.v";
      assertThat(Run.in(scratch.folder(), lint).err()).contains("TIMESCALEMOD");
      Run.in(scratch.folder(), lint, "-DDITHERGEN_NO_TIMESCALE").ok();
    }
  }

  @Test
  void aMisspeltNetInAnEditedFileIsAnError() throws IOException {
    m.output("y", m.input("x", 1));
    String edited = verilog().replace("assign y", "assign yy = x;\n  assign y");
    try (Scratch scratch = new Scratch().write(Map.of("top.v", edited))) {
      assertThat(Run.in(scratch.folder(), "iverilog -g2005 -o out top.v").status()).isNotZero();
    }
  }
}
