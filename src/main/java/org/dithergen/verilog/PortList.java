package org.dithergen.verilog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Label;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Port;

/** Writes the parameters and ports of a module, each with its comment beside it. */
final class PortList {
  private PortList() {}

  /** One line of a list, without its comma. */
  record Entry(String text, String comment) {}

  /** From after the module's name to the semicolon. */
  static String declarations(Module module, Netlist netlist, Nets nets, Reset reset) {
    List<Entry> parameters = parameters(module, netlist);
    int column =
        module.ports().stream().mapToInt(port -> Text.range(port.width()).length()).max().orElse(0);
    List<Entry> ports = new ArrayList<>();
    clocking(module, reset)
        .forEach(
            port ->
                ports.add(
                    new Entry("input  wire " + " ".repeat(column) + port.text, port.comment)));
    for (Port port : module.ports()) {
      Integer id = netlist.outputs().get(port.name());
      boolean isRegister = id != null && netlist.node(nets.home(id)) instanceof Node.Clocked;
      String kind = port.isInput() ? "input  wire " : isRegister ? "output reg  " : "output wire ";
      String range = StringUtils.rightPad(Text.range(port.width()), column);
      // A register that is a port has no declaration of its own to carry its comment.
      Label register = id != null && isRegister ? nets.label(nets.home(id)) : null;
      String comment =
          register == null || register.comment().isEmpty()
              ? module.comment(port.name())
              : (module.comment(port.name()) + "\n" + register.comment()).strip();
      ports.add(new Entry(kind + range + port.name(), comment));
    }
    return (parameters.isEmpty() ? "" : " #(\n" + lines(parameters) + ")")
        + " (\n"
        + lines(ports)
        + ");\n";
  }

  static List<Entry> parameters(Module module, Netlist netlist) {
    List<Entry> parameters = new ArrayList<>();
    for (Node node : netlist.nodes()) {
      if (node instanceof Node.Parameter parameter) {
        String name = parameter.label().name();
        String value = Text.literal(node.width(), parameter.fallback());
        parameters.add(
            new Entry(
                "parameter " + Text.vectorRange(node.width()) + name + " = " + value,
                module.comment(name)));
      }
    }
    return parameters;
  }

  /**
   * An instance with every port on a net of the same name, for a designer to paste.
   *
   * @param sizes the parameters of a family's top that make it this module
   */
  static String template(Module module, Reset reset, Map<String, Integer> sizes) {
    List<Entry> parameters = new ArrayList<>();
    sizes.forEach((name, value) -> parameters.add(new Entry(pin(name, String.valueOf(value)), "")));
    for (Node node : module.netlist().nodes()) {
      if (node instanceof Node.Parameter parameter) {
        parameters.add(
            new Entry(
                pin(parameter.label().name(), Text.literal(node.width(), parameter.fallback())),
                module.comment(parameter.label().name())));
      }
    }
    List<Entry> pins = new ArrayList<>();
    clocking(module, reset)
        .forEach(port -> pins.add(new Entry(pin(port.text, port.text), "input")));
    for (Port port : module.ports()) {
      pins.add(
          new Entry(
              pin(port.name(), port.name()),
              (port.isInput() ? "input  " : "output ") + Text.range(port.width())));
    }
    return module.name()
        + (parameters.isEmpty() ? "" : " #(\n" + lines(parameters) + ")")
        + " u_"
        + module.name()
        + " (\n"
        + lines(pins)
        + ");\n";
  }

  static String pin(String name, String value) {
    return "." + name + "(" + value + ")";
  }

  /** The names of the clock and the reset, where the module has them. */
  static List<Entry> clocking(Module module, Reset reset) {
    List<Entry> ports = new ArrayList<>();
    if (module.isClocked()) {
      ports.add(new Entry(module.clocking().clock(), Verilog.CLOCK_COMMENT));
    }
    if (module.isResettable()) {
      ports.add(new Entry(reset.port(module), reset.comment()));
    }
    return ports;
  }

  private static String lines(List<Entry> entries) {
    return lines(entries, ",", "");
  }

  /** Given what follows each entry but the last, and what follows that. */
  static String lines(List<Entry> entries, String between, String after) {
    int column =
        entries.stream().mapToInt(entry -> entry.text.length()).max().orElse(0)
            + (entries.size() > 1 ? 5 : 4);
    StringBuilder out = new StringBuilder();
    for (int index = 0; index < entries.size(); index++) {
      Entry entry = entries.get(index);
      out.append(
          Text.withComment(
              "  " + entry.text + (index + 1 < entries.size() ? between : after),
              column,
              entry.comment));
    }
    return out.toString();
  }
}
