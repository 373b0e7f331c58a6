package org.dithergen.sim.driver;

import static java.util.stream.Collectors.joining;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Names;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.builtin.Evaluator;
import org.dithergen.sim.builtin.FlatNetlist;
import org.dithergen.verilog.Reset;
import org.dithergen.verilog.Verilog;

/**
 * Compares the ports that hand-written modules were declared with to those that they have.
 *
 * <p>Widths may depend on parameters and macros, so only the tool can tell them. It elaborates a
 * probe, which holds one unconnected instance of each module for each set of parameter values.
 */
public final class PortCheck {
  /** The name of the probe's module. */
  public static final String PROBE = "dithergen__probe";

  private final List<Use> uses;
  private final Reset reset;

  /** Which way a port of a Verilog module points. */
  public enum Direction {
    INPUT,
    OUTPUT,
    INOUT
  }

  /** A port as a tool found it. */
  public record Found(String name, Direction direction, int width) {
    @Override
    public String toString() {
      return "an %s of %s bit%s"
          .formatted(direction.name().toLowerCase(Locale.ROOT), width, width == 1 ? "" : "s");
    }
  }

  private record Use(Module module, String overrides) {}

  private PortCheck(List<Use> uses, Reset reset) {
    this.uses = uses;
    this.reset = reset;
  }

  /** For files that stand in for a module, given what follows its name in an instance. */
  public static PortCheck ofTop(Module top, String overrides, Reset reset) {
    return new PortCheck(List.of(new Use(top, overrides)), reset);
  }

  /** For all outside Verilog in a design. */
  static PortCheck ofOutsideVerilog(Module top, Reset reset) {
    FlatNetlist flat = new FlatNetlist(top);
    Evaluator values = new Evaluator(flat.nodes);
    values.settle();
    return new PortCheck(
        flat.opaque.stream()
            .map(instance -> new Use(instance.module(), overrides(instance, values)))
            .distinct()
            .toList(),
        reset);
  }

  private static String overrides(FlatNetlist.Opaque instance, Evaluator values) {
    StringJoiner all = new StringJoiner(", ", " #(", ")").setEmptyValue("");
    for (Map.Entry<String, Shape> parameter : instance.module().parameters().entrySet()) {
      Integer driver = instance.drivers().get(parameter.getKey());
      if (driver != null) {
        String value = Verilog.literal(parameter.getValue(), values.get(driver));
        all.add("." + parameter.getKey() + "(" + value + ")");
      }
    }
    return all.toString();
  }

  /** The names of the modules that are checked. */
  public List<String> modules() {
    return uses.stream().map(use -> use.module().name()).distinct().toList();
  }

  /** The Verilog of the probe. */
  public String probe() {
    return IntStream.range(0, uses.size())
        .mapToObj(i -> uses.get(i).module().name() + uses.get(i).overrides() + " u" + i + " ();\n")
        .collect(joining("", "module " + PROBE + ";\n", "endmodule\n"));
  }

  /**
   * Refuses the first difference. An output that was not declared is left open, which changes no
   * value.
   *
   * @param ports gives the ports of an instance of the probe, by its name
   */
  public void compare(Function<String, List<Found>> ports) {
    for (int index = 0; index < uses.size(); index++) {
      Use use = uses.get(index);
      Map<String, Found> real = new LinkedHashMap<>();
      ports.apply("u" + index).forEach(port -> real.put(port.name(), port));
      List<String> names = List.copyOf(real.keySet());
      for (Found declared : declared(use.module())) {
        Found found = real.remove(declared.name());
        if (found == null) {
          throw refusal(use, declared, "is declared, but the Verilog has only " + names);
        } else if (!found.equals(declared)) {
          throw refusal(
              use, found, "is declared as " + declared + ", but in the Verilog it is " + found);
        }
      }
      for (Found extra : real.values()) {
        if (extra.direction() != Direction.OUTPUT) {
          throw refusal(use, extra, "is " + extra + " in the Verilog, but is not declared");
        }
      }
    }
  }

  private List<Found> declared(Module module) {
    return Verilog.ports(module, reset).stream()
        .map(
            port ->
                new Found(
                    port.name(), port.isInput() ? Direction.INPUT : Direction.OUTPUT, port.width()))
        .toList();
  }

  private static SetupException refusal(Use use, Found port, String difference) {
    String mend =
        use.module().source().isEmpty()
            ? "keep the ports that the manifest lists"
            : Names.isReserved(port.name())
                ? "clocked() declares clk, and resettable() the port of the testbench's Reset"
                : "make the OutsideVerilog and the text agree";
    return new SetupException(
        "port '%s' of %s%s %s; %s"
            .formatted(port.name(), use.module(), use.overrides(), difference, mend));
  }

  /** All that is compared, so that a cached build is one that passed this very check. */
  @Override
  public String toString() {
    return probe()
        + uses.stream()
            .flatMap(use -> declared(use.module()).stream())
            .map(port -> port.name() + " " + port)
            .toList();
  }
}
