package org.dithergen.sim.builtin;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.dithergen.hdl.Node;
import org.dithergen.sim.driver.Setup;

/** Writes every named signal of the built-in simulator as a value change dump. */
final class VcdWriter implements AutoCloseable {
  private final PrintWriter out;
  private final Evaluator values;
  private final boolean activeLow;
  private final Map<Integer, BigInteger> shown = new LinkedHashMap<>();

  VcdWriter(Path file, Setup setup, FlatNetlist netlist, Evaluator values) throws IOException {
    this.out = new PrintWriter(Files.newBufferedWriter(file));
    this.values = values;
    activeLow = setup.reset().isActiveLow();
    String control =
        "$var wire 1 c %s $end\n$var wire 1 r %s $end\n"
            .formatted(setup.module().clocking().clock(), setup.reset().port(setup.module()));
    out.print("$timescale 1ns $end\n");
    int depth = 0;
    for (Map.Entry<List<String>, List<Integer>> scope : netlist.scopes.entrySet()) {
      List<String> path = scope.getKey();
      out.print("$upscope $end\n".repeat(depth + 1 - path.size()));
      depth = path.size();
      out.print("$scope module " + path.get(depth - 1) + " $end\n");
      out.print(depth == 1 ? control : "");
      Set<String> names = new HashSet<>();
      for (int id : scope.getValue()) {
        Node.Named node = (Node.Named) netlist.nodes.get(id);
        String name = node.label().name() + (names.add(node.label().name()) ? "" : "_" + id);
        out.print("$var wire " + node.width() + " n" + id + " " + name + " $end\n");
        shown.put(id, BigInteger.ONE.negate());
      }
    }
    out.print("$upscope $end\n".repeat(depth) + "$enddefinitions $end\n");
  }

  void sample(long time, boolean clock, boolean reset) {
    out.print("#" + time + (clock ? "\n1c\n" : "\n0c\n") + (reset != activeLow ? "1r\n" : "0r\n"));
    for (Map.Entry<Integer, BigInteger> signal : shown.entrySet()) {
      BigInteger value = values.get(signal.getKey());
      if (!value.equals(signal.setValue(value))) {
        out.print("b" + value.toString(2) + " n" + signal.getKey() + "\n");
      }
    }
  }

  @Override
  public void close() {
    out.close();
    if (out.checkError()) {
      throw new UncheckedIOException(
          new IOException("the waveform cannot be written; free some space"));
    }
  }
}
