package org.dithergen.verilog;

import java.util.List;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;

/** Writes a module's checks, and the logic that only they read, behind their guard. */
final class CheckWriter {
  private final Module module;
  private final Reset reset;
  private final Netlist netlist;
  private final Nets nets;
  private final ModuleWriter logic;

  CheckWriter(
      Module module, Netlist observer, Nets hardware, List<Verilog.Emitted> children, Reset reset) {
    this.module = module;
    this.reset = reset;
    this.netlist = observer;
    this.nets = hardware.beside(observer, children);
    this.logic = new ModuleWriter(module, observer, nets, children, reset);
  }

  String write() {
    return "\n`ifdef "
        + CheckMarks.GUARD
        + "\n"
        + Text.heading("  ", "Checks, and what only they read")
        + logic.observer()
        + (netlist.checks().isEmpty() ? "" : watchers())
        + "`endif\n";
  }

  private String watchers() {
    String wasReset = nets.freshName("was_reset");
    StringBuilder flags = new StringBuilder();
    StringBuilder formal = new StringBuilder();
    StringBuilder simulated = new StringBuilder();
    for (Netlist.Condition condition : netlist.checks()) {
      String wire = nets.name(condition.node());
      Check check = condition.check();
      formal.append("    %s (%s);\n".formatted(keyword(check.kind()), wire));
      if (check.kind() == Check.Kind.COVER) {
        String reached = nets.freshName(wire + "_reached");
        flags.append("  reg %s = 1'b0;\n".formatted(reached));
        simulated.append(
"""
      if (%1$s && !%2$s) begin
        %2$s <= 1'b1;
        $display(%3$s);
      end
"""
                .formatted(wire, reached, CheckMarks.format(check)));
      } else {
        simulated.append(
            "      if (%s !== 1'b1) $fatal(1, %s);\n".formatted(wire, CheckMarks.format(check)));
      }
    }
    String head = Processes.head(module, reset, true);
    String resets = Processes.resets(module, reset, true);
    return
"""

`ifndef SYNTHESIS
  // Nothing is checked during a reset, or before the first.
  reg %1$s = 1'b0;
`ifdef FORMAL
%2$s    if (%3$s) %1$s <= 1'b1;
  end

  always @* if (%1$s && %4$s) begin
%5$s  end
`else
%6$s
%2$s    if (%3$s) begin
      %1$s <= 1'b1;
    end else if (%1$s) begin
%7$s    end
  end
`endif
`endif
"""
        .formatted(
            wasReset,
            head,
            resets,
            Processes.resets(module, reset, false),
            formal,
            flags,
            simulated);
  }

  private static String keyword(Check.Kind kind) {
    return switch (kind) {
      case ASSERTION -> "assert";
      case ASSUMPTION -> "assume";
      case COVER -> "cover";
    };
  }
}
