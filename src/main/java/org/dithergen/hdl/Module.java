package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.dithergen.Internal;
import org.jspecify.annotations.Nullable;

/**
 * A finished, checked and immutable piece of hardware. Instantiate it in another module, emit it as
 * Verilog, or simulate it. Import it by name: {@code java.lang} has a {@code Module} too.
 */
public final class Module {
  private final String name;
  private final String description;
  private final Boundary boundary;
  private final Netlist netlist;
  private final @Nullable String source;
  private final boolean containsOutsideVerilog;
  private final List<Check> checks;
  private final Map<String, List<String>> inputsReaching = new ConcurrentHashMap<>();

  /** What a module shows to its parent. */
  record Boundary(
      List<Port> ports,
      Map<String, Shape> parameters,
      Map<String, String> comments,
      List<Channel> channels,
      Seeds.InUse seeds,
      boolean clocked,
      boolean resettable,
      Clocking clocking,
      Optional<Stages> stages) {
    /** Of a module whose inside is not known. */
    static Boundary opaque(
        List<Port> ports,
        Map<String, Shape> parameters,
        List<Channel> channels,
        boolean clocked,
        boolean resettable,
        Clocking clocking) {
      return new Boundary(
          ports,
          parameters,
          Map.of(),
          channels,
          Seeds.InUse.NONE,
          clocked,
          resettable,
          clocking,
          Optional.empty());
    }
  }

  Module(
      String name,
      String description,
      Boundary boundary,
      Netlist netlist,
      @Nullable String source) {
    this.name = name;
    this.description = description;
    this.boundary = boundary;
    this.netlist = netlist;
    this.source = source;
    this.containsOutsideVerilog =
        source != null
            || netlist.cells().stream().anyMatch(cell -> cell.module().containsOutsideVerilog());
    this.checks =
        Stream.concat(
                netlist.checks().stream().map(Netlist.Condition::check),
                netlist.cells().stream().flatMap(cell -> cell.module().checks().stream()))
            .distinct()
            .toList();
  }

  /** A module that has ports and no inside, for Verilog that comes from elsewhere. */
  @Internal
  public static Module shell(
      String name,
      List<Port> ports,
      List<Channel> channels,
      boolean clocked,
      boolean resettable,
      Clocking clocking) {
    return new Module(
        name,
        "",
        Boundary.opaque(ports, Map.of(), channels, clocked, resettable, clocking),
        Netlist.EMPTY,
        null);
  }

  /** Returns the name, which at the top of a design prefixes every other module's. */
  public String name() {
    return name;
  }

  /** Returns the ports in the order of their declaration, without those of zero width. */
  public List<Port> ports() {
    return boundary.ports();
  }

  /** Returns the same hardware under another name. */
  public Module named(String newName) {
    Optional<String> problem = nameProblem(newName);
    if (problem.isPresent()) {
      throw ElaborationException.at(
          Label.caller(), name, "the module name '" + newName + "' " + problem.get());
    }
    return new Module(newName, description, boundary, netlist, source);
  }

  /** Why this module cannot take the name. */
  @Internal
  public Optional<String> nameProblem(String newName) {
    if (source != null) {
      return Optional.of("cannot replace the name that outside Verilog gives itself");
    }
    if (port(newName).isPresent()
        || boundary.parameters().containsKey(newName)
        || (clocking() != Clocking.USUAL
            && List.of(clocking().clock(), clocking().reset("")).contains(newName))) {
      return Optional.of("is also the name of one of its ports or parameters; choose another");
    }
    return Names.fixedNameProblem(newName);
  }

  /** The port with this name. */
  @Internal
  public Optional<Port> port(String portName) {
    return ports().stream().filter(port -> port.name().equals(portName)).findFirst();
  }

  /** What the module computes, for the head of its file. */
  @Internal
  public String description() {
    return description;
  }

  /** What the designer said of a port or a parameter; empty for nothing. */
  @Internal
  public String comment(String portOrParameter) {
    return boundary.comments().getOrDefault(portOrParameter, "");
  }

  /** The valid/ready and burst channels among the ports. */
  @Internal
  public List<Channel> channels() {
    return boundary.channels();
  }

  /** The ports that belong to no channel. */
  @Internal
  public List<Port> plainPorts() {
    Set<Port> claimed = new HashSet<>();
    channels().forEach(channel -> claimed.addAll(channel.ports()));
    return ports().stream().filter(port -> !claimed.contains(port)).toList();
  }

  /** The value parameters, in the order of their declaration. */
  @Internal
  public Map<String, Shape> parameters() {
    return boundary.parameters();
  }

  /** Whether the module has a clock port. */
  @Internal
  public boolean isClocked() {
    return boundary.clocked();
  }

  /** Whether the module has a reset port. */
  @Internal
  public boolean isResettable() {
    return boundary.resettable();
  }

  /** What its clock and reset ports are called. */
  @Internal
  public Clocking clocking() {
    return boundary.clocking();
  }

  /** What became of its pipeline, which it must have. */
  @Internal
  public Stages stages() {
    return boundary.stages().orElseThrow();
  }

  /** The logic; empty for outside Verilog. */
  @Internal
  public Netlist netlist() {
    return netlist;
  }

  /** The text of outside Verilog. */
  @Internal
  public Optional<String> source() {
    return Optional.ofNullable(source);
  }

  /** Whether this module, or one below it, is outside Verilog. */
  @Internal
  public boolean containsOutsideVerilog() {
    return containsOutsideVerilog;
  }

  /** Its own checks and then those below it, each once however many instances have it. */
  @Internal
  public List<Check> checks() {
    return checks;
  }

  Seeds.InUse seeds() {
    return boundary.seeds();
  }

  /** The inputs that reach an output with no register between. Outside Verilog is opaque. */
  @Internal
  public List<String> inputsReaching(String output) {
    return source != null ? List.of() : inputsReaching.computeIfAbsent(output, this::traceBack);
  }

  private List<String> traceBack(String output) {
    List<String> inputs = new ArrayList<>();
    Set<Integer> seen = new HashSet<>();
    Deque<Integer> pending = new ArrayDeque<>();
    pending.add(requireNonNull(netlist.outputs().get(output)));
    while (!pending.isEmpty()) {
      int id = pending.removeLast();
      if (netlist.node(id) instanceof Node.Input input) {
        inputs.add(input.label().name());
      }
      for (int operand : netlist.combinationalOperands(id)) {
        if (seen.add(operand)) {
          pending.add(operand);
        }
      }
    }
    return inputs;
  }

  @Override
  public String toString() {
    return "module " + name;
  }
}
