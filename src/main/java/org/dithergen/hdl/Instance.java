package org.dithergen.hdl;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;

/** One use of a module inside another. The clock and the reset connect themselves. */
public final class Instance {
  private final Draft draft;
  private final Netlist.Cell cell;
  private final int index;
  private final OptionalLong seed;
  private final Map<String, Signal> outputs = new HashMap<>();
  private final Map<String, String> drivenAt = new HashMap<>();

  Instance(Draft draft, Label label, Module module, Seeds seeds) {
    this.draft = draft;
    this.cell = new Netlist.Cell(label, module, new LinkedHashMap<>(), new LinkedHashMap<>());
    this.index = draft.cells.size();
    draft.cells.add(cell);
    for (Port port : module.ports()) {
      if (!port.isInput()) {
        int id = draft.add(new Node.CellOutput(port.width(), index, port.name()));
        outputs.put(port.name(), new Signal(draft, id, port.shape(), false));
      }
    }
    draft.onFinish(this::requireInputs);
    seed = seeds.reserve(module.seeds(), draft);
    if (seed.isPresent()) {
      draft.onFinish(
          () ->
              cell.parameters().computeIfAbsent(Seeds.PARAMETER, name -> seeds.follow(seed()).id));
    }
  }

  /** Drives an input, once. A zero-width signal needs no port, and is ignored where none exists. */
  public Instance connect(String input, Signal value) {
    Optional<Port> port = cell.module().port(input).filter(Port::isInput);
    if (port.isEmpty() && value.width() == 0) {
      return this;
    }
    Shape shape = port.orElseThrow(() -> unknown("input", input, portNames(true))).shape();
    int id = draft.idOf(value, shape, qualified(input));
    claim(input);
    cell.inputs().put(input, id);
    // In the Verilog, an instance follows what its own section prepares for its inputs.
    Place now = draft.here();
    if (now.section() == cell.label().place().section()) {
      draft.cells.set(
          index,
          new Netlist.Cell(cell.label().at(now), cell.module(), cell.inputs(), cell.parameters()));
    }
    return this;
  }

  /** Overrides a value parameter, once, with an expression of constants and parameters. */
  public Instance parameter(String name, Signal value) {
    Shape shape = cell.module().parameters().get(name);
    if (shape == null) {
      throw unknown("parameter", name, cell.module().parameters().keySet());
    }
    int id = draft.fixedIdOf(value, shape, qualified(name));
    claim(name);
    cell.parameters().put(name, id);
    return this;
  }

  /** Returns an output. It may be read before the inputs are connected. */
  public Signal output(String name) {
    Signal output = outputs.get(name);
    if (output == null) {
      throw unknown("output", name, portNames(false));
    }
    return output;
  }

  /**
   * Returns the seed that this instance gets unless SEED is overridden: its module's own, plus the
   * first multiple of 2^32 at which neither the seed nor the first state of any generator is one
   * that an earlier instance here has. The enclosing module gains a SEED of its own, which shifts
   * them all.
   */
  public long seed() {
    return seed.orElseThrow(() -> draft.error("'" + cell.label().name() + "' has no seed"));
  }

  private void claim(String name) {
    draft.requireOpen();
    String first = drivenAt.putIfAbsent(name, Label.caller());
    if (first != null) {
      throw draft.twoDrivers(qualified(name), first);
    }
  }

  private void requireInputs() {
    for (String input : portNames(true)) {
      if (!cell.inputs().containsKey(input)) {
        throw draft.errorAt(
            cell.label(), "input " + qualified(input) + " is never driven; connect() it");
      }
    }
  }

  private List<String> portNames(boolean inputs) {
    return cell.module().ports().stream()
        .filter(port -> port.isInput() == inputs)
        .map(Port::name)
        .toList();
  }

  private String qualified(String name) {
    return "'" + cell.label().name() + "." + name + "'";
  }

  private ElaborationException unknown(String kind, String name, Collection<String> known) {
    return draft.error("there is no %s %s; it has %s".formatted(kind, qualified(name), known));
  }
}
