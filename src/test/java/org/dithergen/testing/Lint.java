package org.dithergen.testing;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.support.Scratch;

/** The three checkers that generated Verilog must leave silent. */
public final class Lint {
  private Lint() {}

  /** Everything that they say of a design. */
  public static String complaints(String top, Map<String, String> files, String... forVerilator)
      throws IOException {
    try (Scratch scratch = new Scratch().write(files)) {
      String sources = String.join(" ", files.keySet());
      StringBuilder said =
          new StringBuilder(
              files.values().stream().anyMatch(text -> text.contains("lint_off"))
                  ? "a waiver"
                  : "");
      for (Run run :
          List.of(
              Run.in(
                  scratch.folder(),
                  String.join(
                      " ", ArrayUtils.addFirst(forVerilator, "verilator --lint-only -Wall")),
                  "--top-module",
                  top,
                  sources),
              Run.in(scratch.folder(), "iverilog -g2005 -Wall -o out -s", top, sources),
              Run.in(
                  scratch.folder(),
                  "yosys -q -p",
                  Run.word(
                      "hierarchy -check -top "
                          + top
                          + "; proc; check -assert; select -assert-none t:$dlatch"),
                  sources))) {
        // Later Verilators print a report even when all is well.
        said.append(
                run.status() == 0
                    ? run.out().replaceAll("(?m)^- V.*\n", "")
                    : "status " + run.status() + run.out())
            .append(run.err());
      }
      return said.toString();
    }
  }

  /** Several modules side by side under one top, with all their ports. */
  public static Module together(List<Module> modules) {
    ModuleBuilder m = new ModuleBuilder("all");
    for (int index = 0; index < modules.size(); index++) {
      Instance instance = m.instance("u" + index, modules.get(index));
      for (Port port : modules.get(index).ports()) {
        String name = "m" + index + "_" + port.name();
        if (port.isInput()) {
          instance.connect(port.name(), m.input(name, port.shape()));
        } else {
          m.output(name, instance.output(port.name()));
        }
      }
    }
    return m.build();
  }
}
