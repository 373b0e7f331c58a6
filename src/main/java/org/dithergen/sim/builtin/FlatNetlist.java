package org.dithergen.sim.builtin;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Label;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;

/** A whole hierarchy as one list of nodes, in which ports and parameters are plain wires. */
public final class FlatNetlist {
  public final List<Node> nodes = new ArrayList<>();
  final List<Netlist.Storage> memories = new ArrayList<>();

  /** The node of each of the top's ports. */
  final Map<String, Integer> ports = new HashMap<>();

  /** The named nodes of each instance, under its path. */
  final Map<List<String>, List<Integer>> scopes = new LinkedHashMap<>();

  /** The node of each output of an instance that has none within it, by a path such as a.b.port. */
  final Map<String, Integer> innermostOutputs = new LinkedHashMap<>();

  /** The instances of outside Verilog, whose outputs stand here as zeros. */
  public final List<Opaque> opaque = new ArrayList<>();

  final List<Watched> checks = new ArrayList<>();

  /** A check of one instance. */
  record Watched(Check check, List<String> path, int node) {}

  /** A module that has no netlist, and the node that drives each input and overridden parameter. */
  public record Opaque(Module module, Map<String, Integer> drivers) {}

  public FlatNetlist(Module top) {
    this(top, Map.of());
  }

  /** With values of 64 bits for some of the top's parameters. */
  FlatNetlist(Module top, Map<String, Long> parameters) {
    Map<String, Integer> drivers = new HashMap<>();
    parameters.forEach(
        (name, value) -> {
          drivers.put(name, nodes.size());
          nodes.add(new Node.Constant(Long.SIZE, new BigInteger(Long.toUnsignedString(value))));
        });
    int base = inline(top, List.of(top.name()), drivers);
    top.netlist().outputs().forEach((name, id) -> ports.put(name, base + id));
  }

  /** Appends a module whose inputs and parameters the given nodes drive; returns its offset. */
  private int inline(Module module, List<String> path, Map<String, Integer> drivers) {
    Netlist netlist = module.netlist();
    int base = nodes.size();
    if (module.source().isPresent()) {
      opaque.add(new Opaque(module, drivers));
    }
    int firstMemory = memories.size();
    List<Integer> named = new ArrayList<>();
    scopes.put(path, named);
    for (Node local : netlist.nodes()) {
      Node node = local.remap(id -> id + base);
      if (node instanceof Node.Named) {
        named.add(nodes.size());
      }
      nodes.add(bind(node, drivers, firstMemory));
    }
    for (Netlist.Storage ram : netlist.memories()) {
      List<Integer> write = ram.write().stream().map(id -> id + base).toList();
      memories.add(
          new Netlist.Storage(ram.label(), ram.width(), ram.depth(), ram.contents(), write));
    }
    netlist.checks().forEach(own -> checks.add(new Watched(own.check(), path, base + own.node())));
    if (netlist.cells().isEmpty() && path.size() > 1) {
      netlist.outputs().forEach((port, id) -> innermostOutputs.put(pathOf(path, port), base + id));
    }
    List<Integer> bases = new ArrayList<>();
    for (Netlist.Cell cell : netlist.cells()) {
      Map<String, Integer> inner = new HashMap<>(cell.inputs());
      inner.putAll(cell.parameters());
      inner.replaceAll((name, id) -> id + base);
      List<String> below = new ArrayList<>(path);
      below.add(cell.label().name());
      if (scopes.containsKey(below)) {
        below.set(path.size(), cell.label().name() + "_" + bases.size());
      }
      bases.add(inline(cell.module(), below, inner));
    }
    for (int id = base; id < base + netlist.nodes().size(); id++) {
      if (nodes.get(id) instanceof Node.CellOutput output) {
        Netlist.Cell cell = netlist.cells().get(output.cell());
        Integer inside = cell.module().netlist().outputs().get(output.port());
        nodes.set(
            id,
            inside == null
                ? new Node.Constant(output.width(), BigInteger.ZERO)
                : new Node.Wire(output.width(), bases.get(output.cell()) + inside, cell.label()));
      }
    }
    return base;
  }

  /** A name within an instance, without the top's. */
  static String pathOf(List<String> scope, String name) {
    return Stream.concat(scope.stream().skip(1), Stream.of(name)).collect(Collectors.joining("."));
  }

  private Node bind(Node node, Map<String, Integer> drivers, int firstMemory) {
    if (node instanceof Node.MemoryRead read) {
      int memory = firstMemory + read.memory();
      return new Node.MemoryRead(read.width(), memory, read.enable(), read.address(), read.label());
    } else if (node instanceof Node.Input || node instanceof Node.Parameter) {
      Label label = ((Node.Named) node).label();
      Integer driver = drivers.get(label.name());
      if (driver != null) {
        return new Node.Wire(node.width(), driver, label);
      } else if (node instanceof Node.Input) {
        ports.put(label.name(), nodes.size());
      }
    }
    return node;
  }
}
