package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.support.Words;
import org.jspecify.annotations.Nullable;

/** A module under construction: its nodes so far, and the checks that each addition passes. */
final class Draft {
  final String name;
  final List<Node> nodes = new ArrayList<>();
  final Map<String, Integer> outputs = new LinkedHashMap<>();
  final List<Netlist.Cell> cells = new ArrayList<>();
  final List<Netlist.Storage> memories = new ArrayList<>();
  private final List<Netlist.Condition> checks = new ArrayList<>();
  private final Map<Check.Kind, Integer> checkCounts = new EnumMap<>(Check.Kind.class);
  private final List<Runnable> finishers = new ArrayList<>();
  private final Map<String, Integer> sections = new HashMap<>(Map.of("", 0));
  private String heading = "";
  private int written;
  private String comment = "";
  private boolean finished;
  private @Nullable Cuts cuts;

  Draft(String name) {
    this.name = name;
  }

  ElaborationException error(String problem) {
    return ElaborationException.at(Label.caller(), name, problem);
  }

  ElaborationException errorAt(Label label, String problem) {
    return ElaborationException.at(label.location(), name, problem);
  }

  void requireOpen() {
    if (finished) {
      throw error("the module is already built; make every change before build()");
    }
  }

  /** Adds a node, which in a pipeline reads its operands as the present stage has them. */
  int add(Node node) {
    return append(cuts == null ? node : node.remap(cuts::current));
  }

  /** Adds a node as it is. */
  int append(Node node) {
    requireOpen();
    nodes.add(node);
    if (cuts != null) {
      cuts.added(node);
    }
    return nodes.size() - 1;
  }

  Cuts startCuts() {
    cuts = new Cuts(this);
    return cuts;
  }

  void endCuts() {
    cuts = null;
  }

  void requireOwn(Signal signal) {
    if (signal.draft != this) {
      throw error(
          signal + " belongs to module '" + signal.draft.name + "'; pass it through a port");
    }
  }

  /** A signal as the present stage of a pipeline has it, for logic that is made later. */
  Signal current(Signal signal) {
    return new Signal(this, idOf(signal), signal.shape(), signal.fixed);
  }

  /** A signal as it is in this cycle, whichever stage of a pipeline made it. */
  Signal undelayed(Signal signal) {
    return cuts == null || idOf(signal) == signal.id ? signal : cuts.undelayed(signal);
  }

  /** The signal's node, which must be one of this module's. */
  int idOf(Signal signal) {
    requireOwn(signal);
    return cuts == null ? signal.id : cuts.current(signal.id);
  }

  /** The signal's node, which must have exactly the shape of what it drives. */
  int idOf(Signal signal, Shape shape, String target) {
    int id = idOf(signal);
    if (!signal.shape().equals(shape)) {
      throw mismatch(target, shape, signal);
    }
    return id;
  }

  /** As {@link #idOf(Signal, Shape, String)}, for a value that must be known before time starts. */
  int fixedIdOf(Signal signal, Shape shape, String target) {
    if (!signal.fixed) {
      throw error(target + " takes only constants and parameters, and " + signal + " can change");
    }
    return idOf(signal, shape, target);
  }

  ElaborationException mismatch(String target, Shape shape, Signal signal) {
    boolean widths = shape.width() != signal.width();
    return error(
        "%s mismatch: %s has %s but %s has %s; use %s"
            .formatted(
                widths ? "width" : "sign",
                target,
                shape,
                signal,
                signal.shape(),
                widths ? "extend(), low() or saturate()" : "asSigned() or asUnsigned()"));
  }

  ElaborationException twoDrivers(String target, String first) {
    return error(target + " has two drivers, here and at " + first + "; combine them with mux()");
  }

  Signal constant(Shape shape, BigInteger value, String purpose) {
    Node node = new Node.Constant(shape.width(), bits(shape, value, purpose));
    return new Signal(this, add(node), shape, true);
  }

  /** The two's-complement bits of a value that must fit the shape. */
  BigInteger bits(Shape shape, BigInteger value, String purpose) {
    if (!shape.holds(value)) {
      throw error(
          "the constant %s does not fit %s%s; use %s..%s or a wider signal"
              .formatted(value, shape, purpose, shape.smallest(), shape.largest()));
    }
    return Shape.unsigned(shape.width()).wrap(value);
  }

  void comment(String text) {
    comment = comment.isEmpty() ? text : comment + "\n" + text;
  }

  /** Takes the pending comment away. */
  String takeComment() {
    String taken = comment;
    comment = "";
    return taken;
  }

  void section(String text) {
    requireOpen();
    heading = text;
    sections.putIfAbsent(text, sections.size());
  }

  Place here() {
    return new Place(requireNonNull(sections.get(heading)), heading, written++);
  }

  /** Labels the next declaration, which takes the pending comment. */
  Label label(String declared) {
    requireOpen();
    Optional<String> problem = Names.spellingProblem(declared);
    if (problem.isPresent()) {
      throw error("'" + declared + "' " + problem.get());
    }
    return new Label(declared, takeComment(), Label.caller(), here());
  }

  void check(Check.Kind kind, Signal condition, String message) {
    int id =
        idOf(
            condition,
            Shape.unsigned(1),
            "the condition of '"
                + StringUtils.abbreviate(StringUtils.normalizeSpace(message), 40)
                + "'");
    String text = StringUtils.normalizeSpace(Words.withoutControls(message));
    if (text.isEmpty() || text.length() > Check.LONGEST_MESSAGE) {
      throw error(
          "the message of this %s has %s characters; say what it means in 1..%s"
              .formatted(kind.word(), text.length(), Check.LONGEST_MESSAGE));
    }
    int number = checkCounts.merge(kind, 1, Integer::sum);
    Label label = new Label(kind.word() + number, "", Label.caller(), here());
    checks.add(
        new Netlist.Condition(
            new Check(kind, label.location(), text), add(new Node.Wire(1, id, label))));
  }

  /** Registers a last check or connection, which runs when the module is built. */
  void onFinish(Runnable finisher) {
    finishers.add(finisher);
  }

  /** Checks, simplifies and closes the netlist. */
  Netlist finish() {
    requireOpen();
    // Newest first: a state machine drives its register before that register is checked.
    for (int i = finishers.size() - 1; i >= 0; i--) {
      finishers.get(i).run();
    }
    finished = true;
    Netlist raw = new Netlist(nodes, outputs, cells, memories, checks);
    int[] order =
        Topological.order(
            nodes.size(), raw::combinationalOperands, loop -> LoopReport.of(name, raw, loop));
    return DeadLogic.remove(Simplifier.simplify(raw, order));
  }

  /** A node, its first operand and so on, up to the first that has a name or no operand. */
  List<Node> pathToName(int id) {
    Node node = nodes.get(id);
    List<Node> path = new ArrayList<>(List.of(node));
    while (!(node instanceof Node.Named) && node.operands().length > 0) {
      node = nodes.get(node.operands()[0]);
      path.add(node);
    }
    return path;
  }
}
