package org.dithergen.verilog;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Label;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Place;
import org.dithergen.hdl.Port;

/**
 * Writes one module, from its port list on: the localparams, and then each of the designer's
 * sections. A net that is read before it is driven is declared in the section that reads it.
 */
final class ModuleWriter {
  private final Module module;
  private final Netlist netlist;
  private final Nets nets;
  private final List<Verilog.Emitted> children;
  private final Reset reset;
  private final Expressions expressions;
  private final Processes processes;
  private final NetPlaces layout;
  private final Section constants = new Section("");
  private final SortedMap<Integer, Section> sections = new TreeMap<>();
  private final List<Map<String, Integer>> cellOutputs = new ArrayList<>();
  private final Map<Integer, Check> checks = new HashMap<>();
  private boolean headings = true;

  ModuleWriter(
      Module module, Netlist netlist, Nets nets, List<Verilog.Emitted> children, Reset reset) {
    this.module = module;
    this.netlist = netlist;
    netlist.checks().forEach(condition -> checks.put(condition.node(), condition.check()));
    this.nets = nets;
    this.children = children;
    this.reset = reset;
    this.expressions = new Expressions(netlist, nets);
    this.processes = new Processes(module, netlist, nets, expressions, reset);
    this.layout = new NetPlaces(netlist, nets);
  }

  /** The hardware, without the module's end. */
  String hardware() {
    String logic = logic();
    List<String> unread = new ArrayList<>();
    if (module.isClocked() && !netlist.isClocked()) {
      unread.add(module.clocking().clock());
    }
    if (module.isResettable() && !netlist.isResettable()) {
      unread.add(reset.port(module));
    }
    unread.addAll(unreadBits(id -> !nets.isOutput(id)));
    return PortList.declarations(module, netlist, nets, reset)
        + logic
        + sink("No output depends on these bits.", unread);
  }

  /** Logic for the checks, which stands after the hardware that it reads. */
  String observer() {
    headings = false;
    return logic()
        + sink(
            "No check depends on these bits.",
            unreadBits(id -> !checks.containsKey(id) && !isPort(netlist.node(id))));
  }

  private static boolean isPort(Node node) {
    return node instanceof Node.Input || node instanceof Node.Parameter;
  }

  private String logic() {
    children.forEach(child -> cellOutputs.add(new HashMap<>()));
    IntStream.range(0, netlist.memories().size()).forEach(this::memory);
    declaredNets().forEach(this::net);
    IntStream.range(0, children.size()).forEach(this::instantiate);
    StringBuilder out = new StringBuilder(constants.text());
    for (Section section : sections.values()) {
      section.registers.sort(Comparator.comparing(layout::driven));
      processes.registers(section.registers).forEach(text -> section.process("", text));
      out.append(section.text());
    }
    return out.toString();
  }

  private IntStream declaredNets() {
    return IntStream.range(0, netlist.nodes().size())
        .filter(id -> nets.isNet(id) && nets.home(id) == id);
  }

  private Section section(Place place) {
    return sections.computeIfAbsent(
        place.section(), unused -> new Section(headings ? place.heading() : ""));
  }

  private void net(int id) {
    Node node = netlist.node(id);
    if (isPort(node)) {
      return;
    }
    String comment = comment(id);
    if (nets.isFixed(id)) {
      constants.declare(
          id,
          comment,
          "localparam "
              + Text.vectorRange(node.width())
              + nets.name(id)
              + " = "
              + expressions.definition(id)
              + ";");
      return;
    }
    Place driven = layout.driven(id);

    boolean early = node instanceof Node.Clocked || layout.isReadBeforeDriven(id);
    if (early && !nets.isOutput(id)) {
      section(layout.declared(id))
          .declare(layout.declared(id).order(), comment, declaration(id) + ";");
      comment = "";
    }

    if (node instanceof Node.Register) {
      section(driven).registers.add(id);
    } else if (node instanceof Node.MemoryRead read) {
      section(driven).process(comment, processes.read(id, read));
    } else if (node instanceof Node.CellOutput output) {
      cellOutputs.get(output.cell()).put(output.port(), id);
    } else {
      String target = early || nets.isOutput(id) ? "assign " + nets.name(id) : declaration(id);
      Check check = checks.get(id);
      if (check == null) {
        section(driven)
            .drive(driven.order(), comment, target + " = " + expressions.definition(id) + ";");
      } else {
        // Icarus warns of an attribute on a declaration that has a value.
        section(driven)
            .mark(
                driven.order(),
                CheckMarks.mark(check),
                declaration(id) + ";",
                "assign " + nets.name(id) + " = " + expressions.definition(id) + ";");
      }
    }
  }

  private String comment(int id) {
    Label label = nets.label(id);
    return label == null ? "" : label.comment();
  }

  private String declaration(int id) {
    Node node = netlist.node(id);
    return (node instanceof Node.Clocked ? "reg " : "wire ")
        + Text.range(node.width())
        + nets.name(id);
  }

  private void memory(int index) {
    Netlist.Storage memory = netlist.memories().get(index);
    if (!memory.write().isEmpty()) {
      Place place = memory.label().place();

      Place first = layout.declaredMemory(index);
      section(first)
          .declare(
              first.order(),
              memory.label().comment(),
              "reg %s%s%s;"
                  .formatted(
                      Text.range(memory.width()),
                      nets.memoryName(index),
                      memory.depth() == 1 ? "" : " [0:" + (memory.depth() - 1) + "]"));
      section(place).process("", processes.write(index));
    }
  }

  private void instantiate(int index) {
    Netlist.Cell cell = netlist.cells().get(index);
    Map<String, Integer> outputs = cellOutputs.get(index);
    Place place = cell.label().place();
    List<String> overrides = new ArrayList<>();
    cell.parameters()
        .forEach((name, id) -> overrides.add(PortList.pin(name, override(cell, name, id))));
    List<String> pins = new ArrayList<>();
    if (cell.module().isClocked()) {
      pins.add(PortList.pin(cell.module().clocking().clock(), module.clocking().clock()));
    }
    if (cell.module().isResettable()) {
      pins.add(PortList.pin(reset.port(cell.module()), reset.port(module)));
    }
    for (Port port : cell.module().ports()) {
      int id = requireNonNull((port.isInput() ? cell.inputs() : outputs).get(port.name()));
      pins.add(PortList.pin(port.name(), port.isInput() ? expressions.use(id) : nets.name(id)));
      if (!port.isInput() && !nets.isOutput(id) && !layout.isReadBeforeDriven(id)) {
        section(place).drive(place.order(), comment(id), declaration(id) + ";");
      }
    }
    String settings = overrides.isEmpty() ? "" : " #(" + String.join(", ", overrides) + ")";
    StringBuilder text =
        new StringBuilder(
            Text.statement(
                "  ", children.get(index).name() + settings + " " + nets.cellName(index) + " ("));
    for (int i = 0; i < pins.size(); i++) {
      text.append(Text.statement("    ", pins.get(i) + (i + 1 < pins.size() ? "," : "")));
    }
    section(place).instantiate(place.order(), cell.label().comment(), text + "  );\n");
  }

  /** A parameter of outside Verilog may have no type, and then takes its sign from the value. */
  private String override(Netlist.Cell cell, String name, int id) {
    boolean signed = requireNonNull(cell.module().parameters().get(name)).isSigned();
    return signed && cell.module().source().isPresent()
        ? expressions.signed(id)
        : expressions.use(id);
  }

  /** Call it once all else is written. */
  private List<String> unreadBits(IntPredicate counts) {
    return declaredNets()
        .filter(counts)
        .mapToObj(expressions::unreadBits)
        .flatMap(List::stream)
        .toList();
  }

  /** Lint takes a net named unused as reading the bits on purpose. */
  private String sink(String comment, List<String> unread) {
    Section sink = new Section("");
    if (!unread.isEmpty()) {
      sink.drive(
          0,
          comment,
          "wire " + nets.freshName("unused") + " = &{1'b0, " + String.join(", ", unread) + "};");
    }
    return sink.text();
  }
}
