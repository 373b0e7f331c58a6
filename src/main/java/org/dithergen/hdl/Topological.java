package org.dithergen.hdl;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.dithergen.Internal;

/** Orders a graph without recursion, so that a chain of any length fits the stack. */
@Internal
public final class Topological {
  private static final byte OPEN = 1;
  private static final byte DONE = 2;

  private Topological() {}

  /**
   * Returns 0..size-1 with every vertex after its operands, and otherwise as near its own place as
   * that allows.
   *
   * @param onLoop makes the exception for a loop, given its vertices, each reading the next
   */
  public static int[] order(
      int size, IntFunction<int[]> operands, Function<List<Integer>, RuntimeException> onLoop) {
    int[] order = new int[size];
    byte[] state = new byte[size];
    int placed = 0;
    Deque<Visit> path = new ArrayDeque<>();
    for (int root = 0; root < size; root++) {
      if (state[root] == DONE) {
        continue;
      }
      state[root] = OPEN;
      path.addLast(new Visit(root, operands.apply(root)));
      while (!path.isEmpty()) {
        Visit visit = path.getLast();
        if (visit.next == visit.operands.length) {
          state[visit.vertex] = DONE;
          order[placed++] = path.removeLast().vertex;
          continue;
        }
        int operand = visit.operands[visit.next++];
        if (state[operand] == OPEN) {
          throw onLoop.apply(
              path.stream().map(step -> step.vertex).dropWhile(v -> v != operand).toList());
        }
        if (state[operand] != DONE) {
          state[operand] = OPEN;
          path.addLast(new Visit(operand, operands.apply(operand)));
        }
      }
    }
    return order;
  }

  private static final class Visit {
    final int vertex;
    final int[] operands;
    int next;

    Visit(int vertex, int[] operands) {
      this.vertex = vertex;
      this.operands = operands;
    }
  }
}
