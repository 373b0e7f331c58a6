package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * The places at which a {@link Pipeline} may have registers, and the signals that cross each. The
 * logic between two places is a <i>zone</i>. A crossing starts out as a plain connection, and
 * becomes a register once it is known which places get one.
 */
final class Cuts {
  /** The estimate of depth is rough, so it overrules the designer only by more than this factor. */
  private static final double NEARLY = 1.5;

  private final Draft draft;
  private final List<Mark> marks = new ArrayList<>();

  /** The zone of each node. */
  private final List<Integer> zones = new ArrayList<>();

  /** The nodes that are the same in every zone. */
  private final BitSet timeless = new BitSet();

  private final BitSet flags = new BitSet();

  /** When a place gets a register. */
  enum Kind {
    USUAL,
    SPARE,
    CERTAIN
  }

  /** A place, with what each node that crosses it is on the far side. */
  private record Mark(Kind kind, Place place, String location, Map<Integer, Integer> crossings) {}

  Cuts(Draft draft) {
    this.draft = draft;
    draft.nodes.forEach(this::added);
  }

  /** Takes note of the draft's latest node. */
  void added(Node node) {
    int[] operands = node.operands();
    boolean fixed =
        operands.length == 0
            ? node instanceof Node.Constant || node instanceof Node.Parameter
            : !(node instanceof Node.Clocked)
                && Arrays.stream(operands).allMatch(id -> id != Node.NONE && timeless.get(id));
    timeless.set(zones.size(), fixed || node.width() == 0);
    zones.add(marks.size());
  }

  Signal timeless(Signal value) {
    timeless.set(value.id);
    return value;
  }

  /** Makes a signal one whose registers a reset clears. */
  Signal flag(Signal value) {
    flags.set(value.id);
    return value;
  }

  void mark(Kind kind) {
    marks.add(new Mark(kind, draft.here(), Label.caller(), new LinkedHashMap<>()));
  }

  int count(Kind kind) {
    return (int) marks.stream().filter(mark -> mark.kind == kind).count();
  }

  Signal undelayed(Signal value) {
    return new Signal(draft, connection(value.id, marks.size()), value.shape(), value.fixed);
  }

  /** The node that has another's value in the present zone. */
  int current(int id) {
    int here = id;
    while (here != Node.NONE && !timeless.get(here) && zones.get(here) < marks.size()) {
      int zone = zones.get(here);
      boolean flag = flags.get(here);
      here =
          marks.get(zone).crossings.computeIfAbsent(here, source -> connection(source, zone + 1));
      flags.set(here, flag);
    }
    return here;
  }

  private int connection(int source, int zone) {
    int id = draft.append(new Node.Slice(draft.nodes.get(source).width(), source, 0));
    zones.set(id, zone);
    return id;
  }

  /** The registers at each place, if no latency is asked for. */
  List<Integer> usual() {
    return marks.stream().map(mark -> mark.kind == Kind.SPARE ? 0 : 1).toList();
  }

  /** The same with so many besides the certain ones. */
  List<Integer> choose(int free) {
    BitSet constant = Simplifier.constants(draft.nodes);
    List<Balance.Cut> cuts =
        marks.stream()
            .map(
                mark ->
                    new Balance.Cut(
                        mark.kind == Kind.CERTAIN,
                        mark.crossings.keySet().stream()
                            .filter(id -> !constant.get(id))
                            .mapToInt(id -> draft.nodes.get(id).width())
                            .sum()))
            .toList();
    LogicDepth depth = new LogicDepth(draft, zones, constant);
    List<Integer> balanced = Balance.of(cuts, depth, free);
    return free == count(Kind.USUAL) && depth.slowest(usual()) <= NEARLY * depth.slowest(balanced)
        ? usual()
        : balanced;
  }

  /**
   * Ends the pipeline with so many registers at each place.
   *
   * @param last the flag of the registers that drive an outgoing stream, if there is one
   */
  Stages place(List<Integer> counts, Signal enable, Optional<String> last) {
    BitSet constant = Simplifier.constants(draft.nodes);
    double slowest = new LogicDepth(draft, zones, constant).slowest(counts);
    Map<String, Integer> ports = portStages(counts);
    Map<String, Integer> registers = new HashMap<>();
    List<String> flagNames = new ArrayList<>();
    Map<Integer, String> stems = new HashMap<>();
    int cleared = draft.append(new Node.Constant(1, BigInteger.ZERO));
    int stage = 0;
    for (int zone = 0; zone < marks.size(); zone++) {
      Mark mark = marks.get(zone);
      for (Map.Entry<Integer, Integer> crossing : mark.crossings.entrySet()) {
        int held = crossing.getKey();
        boolean flag = flags.get(held);
        boolean moves = flag || !constant.get(held);
        String stem = flag ? "valid" : stems.getOrDefault(held, stem(held));
        stems.put(crossing.getValue(), stem);
        int width = draft.nodes.get(held).width();
        for (int step = 1; moves && step <= counts.get(zone); step++) {
          String name = unique("s" + (stage + step) + "_" + stem, registers.keySet());
          registers.put(name, stage + step);
          if (flag) {
            flagNames.add(name);
          }
          held =
              draft.append(
                  new Node.Register(
                      width,
                      held,
                      enable.id,
                      flag ? cleared : Node.NONE,
                      new Label(name, "", mark.location, mark.place)));
        }
        draft.nodes.set(crossing.getValue(), new Node.Slice(width, held, 0));
      }
      stage += counts.get(zone);
    }
    last.ifPresent(flagNames::add);
    draft.endCuts();
    return new Stages(
        stage + (last.isPresent() ? 1 : 0),
        Map.copyOf(ports),
        Map.copyOf(registers),
        List.copyOf(flagNames),
        slowest);
  }

  private Map<String, Integer> portStages(List<Integer> counts) {
    Map<String, Integer> stages = new HashMap<>();
    for (int id = 0; id < zones.size(); id++) {
      if (draft.nodes.get(id) instanceof Node.Named named
          && (named instanceof Node.Input || draft.outputs.containsValue(id))) {
        stages.put(
            named.label().name(),
            counts.stream().limit(zones.get(id)).mapToInt(Integer::intValue).sum());
      }
    }
    return stages;
  }

  /** The name of a node, or else of the nearest one that feeds it. */
  private String stem(int id) {
    List<Node> path = draft.pathToName(id);
    Node node = path.get(path.size() - 1);
    boolean sameBits =
        path.stream()
            .limit(path.size() - 1L)
            .allMatch(step -> step instanceof Node.Slice && step.width() == node.width());
    String kind = sameBits ? "" : "_term";
    if (node instanceof Node.CellOutput output) {
      return draft.cells.get(output.cell()).label().name() + "_" + output.port() + kind;
    }
    return node instanceof Node.Named named ? named.label().name() + kind : "bits";
  }

  private static String unique(String wanted, Set<String> taken) {
    String name = wanted;
    for (int number = 2; taken.contains(name); number++) {
      name = wanted + "_" + number;
    }
    return name;
  }
}
