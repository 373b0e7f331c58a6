package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Flip-flops on the module's clock. Reading one gives its present value. */
public final class Register extends Signal {
  private final Deque<UnaryOperator<Signal>> updates = new ArrayDeque<>();
  private Label label;
  private int next = Node.NONE;
  private int enable = Node.NONE;
  private int reset = Node.NONE;
  private @Nullable String drivenAt;

  private Register(Draft draft, Shape shape, Label label) {
    super(
        draft,
        draft.add(new Node.Register(shape.width(), Node.NONE, Node.NONE, Node.NONE, label)),
        shape,
        false);
    this.label = label;
  }

  static Register declare(Draft draft, Shape shape, Label label) {
    Register register = new Register(draft, shape, label);
    draft.onFinish(register::finish);
    return register;
  }

  /** Gives the register a reset value. Without one it ignores the reset. */
  public Register resetTo(long value) {
    return resetTo(constant(value));
  }

  /** Gives the register a reset value made of constants and parameters. */
  public Register resetTo(Signal value) {
    draft.requireOpen();
    if (reset != Node.NONE) {
      throw draft.error(this + " already has a reset value; call resetTo() once");
    }
    reset = draft.fixedIdOf(value, shape(), "the reset value of " + this);
    return this;
  }

  /** Takes the value at every clock edge. A register has one such call. */
  public Register next(Signal value) {
    return nextWhen(draft.constant(Shape.unsigned(1), BigInteger.ONE, ""), value);
  }

  /** Takes a constant at every clock edge. */
  public Register next(long value) {
    return next(constant(value));
  }

  /** Takes the value at the clock edges where the enable is 1, and holds otherwise. */
  public Register nextWhen(Signal enabled, Signal value) {
    draft.requireOpen();
    if (drivenAt != null) {
      throw draft.twoDrivers(toString(), drivenAt);
    }
    next = draft.idOf(value, shape(), toString());
    enable = draft.idOf(enabled, Shape.unsigned(1), "the enable of " + this);
    drivenAt = Label.caller();
    label = label.at(draft.here());
    return this;
  }

  /** Takes a constant at the clock edges where the enable is 1, and holds otherwise. */
  public Register nextWhen(Signal enabled, long value) {
    return nextWhen(enabled, constant(value));
  }

  /** Starts a chain of cases, which the Verilog has as if and else. The first that applies wins. */
  public Branches when(Signal condition, Signal value) {
    return new Branches(this).when(condition, value);
  }

  /** Starts a chain of cases with a constant value. */
  public Branches when(Signal condition, long value) {
    return when(condition, constant(value));
  }

  /** Lets a {@link When} make the next value out of what the later ones leave. */
  void update(UnaryOperator<Signal> chain) {
    if (updates.isEmpty()) {
      next(this);
    }
    updates.push(chain);
  }

  private void finish() {
    if (!updates.isEmpty()) {
      Signal value = this;
      for (UnaryOperator<Signal> chain : updates) {
        value = chain.apply(value);
      }
      next = value.id;
    }
    if (drivenAt == null) {
      throw draft.errorAt(
          label,
          "register "
              + this
              + " is never driven; call next() or nextWhen() on it, set() it in a when(), or end its when() with otherwise()");
    }
    draft.nodes.set(id, new Node.Register(width(), next, enable, reset, label));
  }
}
