package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.List;
import java.util.function.IntUnaryOperator;
import org.dithergen.Internal;

/**
 * One value in a netlist. Operands are indices into the same netlist, so that equality, hashing and
 * every walk stay flat however deep the logic is. Nodes are plain bits: signs belong to operators.
 */
@Internal
public sealed interface Node {
  /** Stands for an operand that is absent. */
  int NONE = -1;

  /** The number of bits. */
  int width();

  /** A copy whose operands are mapped; absent operands stay absent. */
  default Node remap(IntUnaryOperator map) {
    return this;
  }

  /** Every operand, including those that are sampled only at a clock edge. */
  default int[] operands() {
    return new int[0];
  }

  /** A node that the designer named. */
  sealed interface Named extends Node {
    /** The name, comment and source line. */
    Label label();
  }

  /** A node that changes only at a clock edge. */
  sealed interface Clocked extends Named {}

  /** Bits that never change, as an unsigned number. */
  record Constant(int width, BigInteger value) implements Node {}

  /** A value that each instance fixes. */
  record Parameter(int width, BigInteger fallback, Label label) implements Named {}

  /** An input port. */
  record Input(int width, Label label) implements Named {}

  /** An output port of a cell. */
  record CellOutput(int width, int cell, String port) implements Node {}

  /** A name for another node. */
  record Wire(int width, int driver, Label label) implements Named {
    @Override
    public Node remap(IntUnaryOperator map) {
      return new Wire(width, map.applyAsInt(driver), label);
    }

    @Override
    public int[] operands() {
      return new int[] {driver};
    }
  }

  /** Flip-flops. The reset value may be {@link #NONE}. */
  record Register(int width, int next, int enable, int reset, Label label) implements Clocked {
    @Override
    public Node remap(IntUnaryOperator map) {
      int resetValue = reset == NONE ? NONE : map.applyAsInt(reset);
      return new Register(width, map.applyAsInt(next), map.applyAsInt(enable), resetValue, label);
    }

    @Override
    public int[] operands() {
      return reset == NONE ? new int[] {next, enable} : new int[] {next, enable, reset};
    }
  }

  /** The output register of a memory's read port. */
  record MemoryRead(int width, int memory, int enable, int address, Label label)
      implements Clocked {
    @Override
    public Node remap(IntUnaryOperator map) {
      return new MemoryRead(width, memory, map.applyAsInt(enable), map.applyAsInt(address), label);
    }

    @Override
    public int[] operands() {
      return new int[] {enable, address};
    }
  }

  /** Every bit inverted. */
  record Not(int width, int operand) implements Node {
    @Override
    public Node remap(IntUnaryOperator map) {
      return new Not(width, map.applyAsInt(operand));
    }

    @Override
    public int[] operands() {
      return new int[] {operand};
    }
  }

  /** Logic, arithmetic, a comparison or a shift. */
  record Binary(int width, Operator operator, int left, int right) implements Node {
    @Override
    public Node remap(IntUnaryOperator map) {
      return new Binary(width, operator, map.applyAsInt(left), map.applyAsInt(right));
    }

    @Override
    public int[] operands() {
      return new int[] {left, right};
    }
  }

  /** Adjacent bits of another node. */
  record Slice(int width, int operand, int lsb) implements Node {
    @Override
    public Node remap(IntUnaryOperator map) {
      return new Slice(width, map.applyAsInt(operand), lsb);
    }

    @Override
    public int[] operands() {
      return new int[] {operand};
    }
  }

  /** Nodes side by side, the most significant first. */
  record Concat(int width, List<Integer> parts) implements Node {
    @Override
    public Node remap(IntUnaryOperator map) {
      return new Concat(width, parts.stream().map(map::applyAsInt).toList());
    }

    @Override
    public int[] operands() {
      return parts.stream().mapToInt(Integer::intValue).toArray();
    }
  }

  /** One of two nodes. */
  record Mux(int width, int select, int whenHigh, int whenLow) implements Node {
    @Override
    public Node remap(IntUnaryOperator map) {
      return new Mux(
          width, map.applyAsInt(select), map.applyAsInt(whenHigh), map.applyAsInt(whenLow));
    }

    @Override
    public int[] operands() {
      return new int[] {select, whenHigh, whenLow};
    }
  }
}
