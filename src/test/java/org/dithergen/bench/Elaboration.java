package org.dithergen.bench;

import static org.dithergen.hdl.Signal.mux;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verilog.Verilog;

/**
 * Time to elaborate and emit a design of 100,000 nodes and one of ten times that, each in a new
 * JVM.
 */
public final class Elaboration {
  private Elaboration() {}

  public static void main(String[] arguments) throws IOException {
    if (arguments.length == 1) {
      System.out.print(seconds(Integer.parseInt(arguments[0])));
      return;
    }
    Table table = new Table().row("nodes", "heap", "seconds", "ratio");
    double first = 0;
    for (int scale : List.of(1, 10)) {
      String heap = 256 * scale + "m";
      Object classPath = Run.word(System.getProperty("java.class.path"));
      double seconds =
          Double.parseDouble(
              Run.in(
                      Path.of("."),
                      "java -XX:+UseSerialGC -Xmx" + heap + " -cp",
                      classPath,
                      Elaboration.class.getName(),
                      100_000 * scale)
                  .ok());
      first = first == 0 ? seconds : first;
      table.row(
          100_000 * scale,
          256 * scale + " MB",
          Spelling.number(seconds, 2),
          Spelling.number(seconds / first, 2));
    }
    System.out.print(table.markdown());
  }

  /** Five nodes a round: a sum, an XOR, a slice, a mux and a register. */
  private static double seconds(int nodes) {
    long start = System.nanoTime();
    ModuleBuilder m = new ModuleBuilder("big");
    Signal x = m.input("x", 16);
    Signal value = x;
    for (int round = 0; round < nodes / 5; round++) {
      value = m.delay("stage", mux(value.bit(round % 16), value.add(x), value.xor(x)));
    }
    m.output("y", value);
    Module module = m.build();
    if (module.netlist().nodes().size() < nodes
        || Verilog.emit(module).get("big.v").length() < nodes) {
      throw new AssertionError("the design was simplified away");
    }
    return (System.nanoTime() - start) / 1e9;
  }
}
