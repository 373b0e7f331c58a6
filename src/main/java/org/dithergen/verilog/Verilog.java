package org.dithergen.verilog;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.dithergen.Internal;
import org.dithergen.hdl.CheckLogic;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;

/**
 * Emits a design as Verilog-2005, one module a file. The same design always gives the same bytes.
 *
 * <p>The top module keeps its name and prefixes every generated module below it, so that two
 * designs can share a chip. Identical modules are emitted once.
 */
public final class Verilog {
  /** What the clock port says of itself. */
  @Internal
  public static final String CLOCK_COMMENT = "Clock; registers change at its rising edge.";

  /**
   * What stands before a module. Tools warn where only some modules have a time scale, so a design
   * that has none anywhere can switch this one off.
   */
  @Internal
  public static final String OPENING =
      """
      `ifndef DITHERGEN_NO_TIMESCALE
      `timescale 1ns / 1ps
      `endif
      `default_nettype none

      """;

  /** What stands after a module, so that the next file may have implicit nets. */
  @Internal public static final String CLOSING = "\n`default_nettype wire\n";

  private final Module top;
  private final Reset reset;
  private final String banner;
  private final Scope moduleNames = Scope.ignoringCase();
  private final Map<Module, Emitted> emitted = new HashMap<>();
  private final Map<List<String>, Emitted> byContent = new HashMap<>();
  private final Map<String, String> files = new LinkedHashMap<>();
  private final Map<String, List<Emitted>> hardwareBelow = new HashMap<>();

  /** A module's name in the Verilog, and the names that are declared inside it. */
  record Emitted(String name, Set<String> innerNames) {}

  private Verilog(Module top, Reset reset, String banner) {
    this.top = top;
    this.reset = reset;
    this.banner = banner;
  }

  /** Returns each file's name and text, children first, with a synchronous active-high reset. */
  public static Map<String, String> emit(Module top) {
    return emit(top, Reset.SYNC_HIGH);
  }

  /** Returns each file's name and text, children first. */
  public static Map<String, String> emit(Module top, Reset reset) {
    return emit(top, reset, "");
  }

  /** Returns each file's name and text, children first, with a banner comment in every file. */
  public static Map<String, String> emit(Module top, Reset reset, String banner) {
    Verilog design = new Verilog(top, reset, banner);
    if (top.source().isEmpty()) {
      design.moduleNames.claim(top.name());
    }
    design.claimOutsideNames(top);
    design.guardAllBut(design.visit(top));
    return Collections.unmodifiableMap(design.files);
  }

  /** An instance of the module, for a designer to paste, with any parameters of its family. */
  @Internal
  public static String instantiation(Module module, Reset reset, Map<String, Integer> sizes) {
    return PortList.template(module, reset, sizes);
  }

  /** Turns any text into line comments that no tool reads as a directive. */
  @Internal
  public static String comment(String text) {
    return Text.verbatimComment(text);
  }

  /** A constant with the width and the sign of a shape. */
  @Internal
  public static String literal(Shape shape, BigInteger bits) {
    String literal = Text.literal(shape.width(), bits);
    return shape.isSigned() ? "$signed(" + literal + ")" : literal;
  }

  /** Outside Verilog cannot be renamed, so it has the first pick of names. */
  private void claimOutsideNames(Module module) {
    Optional<String> source = module.source();
    if (source.isPresent()) {
      String earlier = files.put(module.name() + ".v", source.get());
      boolean clash =
          earlier == null
              ? !moduleNames.claim(module.name()).equals(module.name())
              : !earlier.equals(source.get());
      if (clash) {
        throw new IllegalArgumentException(
            "two different modules are both named '" + module.name() + "'; rename one");
      }
      Set<String> inner = new HashSet<>(module.parameters().keySet());
      module.ports().forEach(port -> inner.add(port.name()));
      emitted.put(module, new Emitted(module.name(), inner));
    } else if (module.containsOutsideVerilog()) {
      module.netlist().cells().forEach(cell -> claimOutsideNames(cell.module()));
    }
  }

  private Emitted visit(Module module) {
    Emitted known = emitted.get(module);
    if (known != null) {
      return known;
    }
    CheckLogic checks = new CheckLogic(module.netlist());
    Netlist hardware = checks.hardware();
    List<Emitted> children = children(hardware);
    boolean isTop = module.equals(top);
    Nets nets = Nets.of(module, hardware, children, isTop);
    String body = new ModuleWriter(module, hardware, nets, children, reset).hardware();
    if (!checks.isEmpty()) {
      Netlist observer = checks.observer(nets::name, nets::isFixed, nets::memoryName);
      body += new CheckWriter(module, observer, nets, children(observer), reset).write();
    }
    List<String> content = List.of(module.name(), module.description(), body);
    Emitted result = isTop ? null : byContent.get(content);
    if (result == null) {
      String name = isTop ? top.name() : moduleNames.claim(top.name() + "_" + module.name());
      result = new Emitted(name, nets.declaredNames());
      byContent.put(content, result);
      hardwareBelow.put(name, children);
      files.put(
          name + ".v",
          header(module) + OPENING + "module " + name + body + "\nendmodule\n" + CLOSING);
    }
    emitted.put(module, result);
    return result;
  }

  private List<Emitted> children(Netlist netlist) {
    return netlist.cells().stream().map(cell -> visit(cell.module())).toList();
  }

  /** A module that only checks use would otherwise look like a second top. */
  private void guardAllBut(Emitted hardware) {
    Set<String> guarded = new HashSet<>(hardwareBelow.keySet());
    Deque<Emitted> pending = new ArrayDeque<>(List.of(hardware));
    while (!pending.isEmpty()) {
      String name = pending.removeLast().name();
      if (guarded.remove(name)) {
        pending.addAll(requireNonNull(hardwareBelow.get(name)));
      }
    }
    guarded.forEach(
        name ->
            files.computeIfPresent(
                name + ".v",
                (file, text) -> "`ifdef " + CheckMarks.GUARD + "\n" + text + "`endif\n"));
  }

  private String header(Module module) {
    String description = Text.comment("", module.description());
    String gap = description.isEmpty() || banner.isEmpty() ? "" : "//\n";
    String head = description + gap + Text.verbatimComment(banner);
    return head.isEmpty() ? "" : head + "\n";
  }

  /** The ports as the Verilog has them: the clock and the reset too. */
  @Internal
  public static List<Port> ports(Module top, Reset reset) {
    Stream<Port> clocking =
        Stream.of(
                top.isClocked() ? top.clocking().clock() : "",
                top.isResettable() ? reset.port(top) : "")
            .filter(name -> !name.isEmpty())
            .map(name -> new Port(name, Port.Direction.INPUT, Shape.unsigned(1)));
    return Stream.concat(clocking, top.ports().stream()).toList();
  }
}
