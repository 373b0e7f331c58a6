package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.dithergen.Internal;

/** Builds one node of a finished netlist again, in another module. */
@Internal
public final class Replica {
  private Replica() {}

  /**
   * For a node without a name that is a function of its operands; they and the result are unsigned.
   */
  public static Signal of(ModuleBuilder m, Node node, List<Signal> operands) {
    if (node instanceof Node.Constant constant) {
      return m.constant(Shape.unsigned(node.width()), constant.value());
    }
    Signal first = operands.get(0);

    Iterator<Signal> next = operands.iterator();
    Map<Integer, Integer> ids = new HashMap<>();
    Arrays.stream(node.operands()).forEach(id -> ids.put(id, next.next().id));
    return new Signal(
        first.draft,
        first.draft.add(node.remap(id -> requireNonNull(ids.get(id)))),
        Shape.unsigned(node.width()),
        false);
  }
}
