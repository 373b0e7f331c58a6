package org.dithergen.verilog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Port;

/**
 * Writes one module, from its port list on. Declarations keep the designer's order, and each always
 * block or instance follows the last name that it needs.
 */
final class ModuleWriter {
  private static final String INDENT = "  ";

  private final Module module;
  private final Netlist netlist;
  private final Nets nets;
  private final List<Verilog.Emitted> children;
  private final Reset reset;
  private final Expressions expressions;
  private final Processes processes;
  private final int[] needs;
  private final List<Map<String, Integer>> cellOutputs = new ArrayList<>();
  private final List<Statement> statements = new ArrayList<>();

  /** Text that belongs after the declaration of a node; blocks are set off by blank lines. */
  private record Statement(int after, boolean isBlock, String comment, String text) {}

  ModuleWriter(Module module, Nets nets, List<Verilog.Emitted> children, Reset reset) {
    this.module = module;
    this.netlist = module.netlist();
    this.nets = nets;
    this.children = children;
    this.reset = reset;
    this.expressions = new Expressions(netlist, nets);
    this.processes = new Processes(netlist, nets, expressions, reset);
    this.needs = new int[netlist.nodes().size()];
  }

  String write() {
    children.forEach(child -> cellOutputs.add(new HashMap<>()));
    for (int id = 0; id < needs.length; id++) {
      declare(id);
    }
    for (int id = 0; id < needs.length; id++) {
      clock(id);
    }
    for (int memory = 0; memory < netlist.memories().size(); memory++) {
      memory(memory);
    }
    for (int cell = 0; cell < children.size(); cell++) {
      instantiate(cell);
    }
    statements.sort(Comparator.comparingInt(Statement::after));
    sinkUnreadBits();

    StringBuilder out = new StringBuilder(parameterList()).append(portList());
    boolean gap = true;
    for (Statement statement : statements) {
      if (gap || statement.isBlock() || !statement.comment().isEmpty()) {
        out.append('\n');
      }
      out.append(Text.comment(INDENT, statement.comment())).append(statement.text());
      gap = statement.isBlock();
    }
    return out.append("\nendmodule\n").toString();
  }

  private void declare(int id) {
    Node node = netlist.node(id);
    needs[id] = nets.isNet(id) ? nets.home(id) : latest(Arrays.stream(node.operands()), 0);
    if (node instanceof Node.CellOutput output) {
      cellOutputs.get(output.cell()).put(output.port(), id);
    }
    if (!isDeclared(id) || node instanceof Node.Input || node instanceof Node.Parameter) {
      return;
    }
    String name = nets.name(id);
    String range = Text.range(node.width());
    String text;
    if (node instanceof Node.Clocked || node instanceof Node.CellOutput) {
      if (nets.isOutput(id)) {
        return;
      }
      text = (node instanceof Node.Clocked ? "reg " : "wire ") + range + name;
    } else {
      String constant = "localparam " + Text.vectorRange(node.width());
      String kind = nets.isOutput(id) ? "assign " : nets.isFixed(id) ? constant : "wire " + range;
      text = kind + name + " = " + expressions.definition(id);
    }
    statements.add(new Statement(id, false, nets.comment(id), Text.statement(INDENT, text + ";")));
  }

  private boolean isDeclared(int id) {
    return nets.isNet(id) && nets.home(id) == id;
  }

  private int latest(IntStream ids, int floor) {
    return Math.max(floor, ids.map(id -> needs[id]).max().orElse(floor));
  }

  private void clock(int id) {
    if (netlist.node(id) instanceof Node.Clocked node) {
      String text =
          node instanceof Node.Register register
              ? processes.register(id, register)
              : processes.read(id, (Node.MemoryRead) node);
      // A register that is a port has no declaration of its own to carry its comment.
      String comment = nets.isOutput(id) ? nets.comment(id) : "";
      statements.add(
          new Statement(latest(Arrays.stream(node.operands()), id), true, comment, text));
    }
  }

  private void memory(int index) {
    Netlist.Storage memory = netlist.memories().get(index);
    if (!memory.write().isEmpty()) {
      String text =
          "reg %s%s%s;"
              .formatted(
                  Text.range(memory.width()),
                  nets.memoryName(index),
                  memory.depth() == 1 ? "" : " [0:" + (memory.depth() - 1) + "]");
      statements.add(
          new Statement(-1, false, memory.label().comment(), Text.statement(INDENT, text)));
      int after = latest(memory.write().stream().mapToInt(Integer::intValue), 0);
      statements.add(new Statement(after, true, "", processes.write(index)));
    }
  }

  private void instantiate(int index) {
    Netlist.Cell cell = netlist.cells().get(index);
    Map<String, Integer> outputs = cellOutputs.get(index);
    List<String> overrides = new ArrayList<>();
    cell.parameters().forEach((name, id) -> overrides.add(pin(name, override(cell, name, id))));
    List<String> pins = new ArrayList<>();
    clockingPorts(cell.module()).forEach(name -> pins.add(pin(name, name)));
    for (Port port : cell.module().ports()) {
      int id = requireNonNull((port.isInput() ? cell.inputs() : outputs).get(port.name()));
      pins.add(pin(port.name(), port.isInput() ? expressions.use(id) : nets.name(id)));
    }
    String settings = overrides.isEmpty() ? "" : " #(" + String.join(", ", overrides) + ")";
    StringBuilder text =
        new StringBuilder(
            Text.statement(
                INDENT, children.get(index).name() + settings + " " + nets.cellName(index) + " ("));
    for (int i = 0; i < pins.size(); i++) {
      text.append(Text.statement("    ", pins.get(i) + (i + 1 < pins.size() ? "," : "")));
    }
    IntStream used =
        Stream.of(cell.inputs(), cell.parameters(), outputs)
            .flatMap(ids -> ids.values().stream())
            .mapToInt(Integer::intValue);
    statements.add(new Statement(latest(used, 0), true, cell.label().comment(), text + "  );\n"));
  }

  /** A parameter of outside Verilog may have no type, and then takes its sign from the value. */
  private String override(Netlist.Cell cell, String name, int id) {
    boolean signed = requireNonNull(cell.module().parameters().get(name)).isSigned();
    return signed && cell.module().source().isPresent()
        ? expressions.signed(id)
        : expressions.use(id);
  }

  private static String pin(String name, String value) {
    return "." + name + "(" + value + ")";
  }

  private List<String> clockingPorts(Module of) {
    List<String> ports = new ArrayList<>();
    if (of.isClocked()) {
      ports.add("clk");
    }
    if (of.isResettable()) {
      ports.add(reset.port());
    }
    return ports;
  }

  private void sinkUnreadBits() {
    List<String> unread = new ArrayList<>();
    for (int id = 0; id < needs.length; id++) {
      if (isDeclared(id) && !nets.isOutput(id)) {
        unread.addAll(expressions.unreadBits(id));
      }
    }
    if (!unread.isEmpty()) {
      String text =
          "wire " + nets.freshName("unused") + " = &{1'b0, " + String.join(", ", unread) + "};";
      String comment = "No output depends on these bits.";
      statements.add(new Statement(needs.length, false, comment, Text.statement(INDENT, text)));
    }
  }

  private String parameterList() {
    List<String> lines = new ArrayList<>();
    for (Node node : netlist.nodes()) {
      if (node instanceof Node.Parameter parameter) {
        String name = parameter.label().name();
        String value = Text.literal(node.width(), parameter.fallback());
        lines.add(
            entry(name, "parameter " + Text.vectorRange(node.width()) + name + " = " + value));
      }
    }
    return lines.isEmpty() ? "" : " #(\n" + String.join(",\n", lines) + "\n)";
  }

  private String portList() {
    List<String> lines = new ArrayList<>();
    int column =
        module.ports().stream().mapToInt(p -> Text.range(p.width()).length()).max().orElse(0);
    clockingPorts(module)
        .forEach(name -> lines.add(entry(name, "input  wire " + " ".repeat(column) + name)));
    for (Port port : module.ports()) {
      Integer id = netlist.outputs().get(port.name());
      boolean isRegister = id != null && netlist.node(nets.home(id)) instanceof Node.Clocked;
      String kind = port.isInput() ? "input  wire " : isRegister ? "output reg  " : "output wire ";
      String range = StringUtils.rightPad(Text.range(port.width()), column);
      lines.add(entry(port.name(), kind + range + port.name()));
    }
    return " (\n" + String.join(",\n", lines) + "\n);\n";
  }

  private String entry(String name, String declaration) {
    return Text.comment(INDENT, nets.portComment(name)) + INDENT + declaration;
  }
}
