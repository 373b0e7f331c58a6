package org.dithergen.hdl;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;

/**
 * What a register takes at a clock edge, case by case. The first case that applies wins.
 *
 * <pre>{@code
 * idle.when(accept, 0).when(resultTaken, 1).otherwiseHold();
 * }</pre>
 */
public final class Branches {
  private final Register register;
  private final List<Branch> branches = new ArrayList<>();

  private record Branch(Signal condition, Signal value) {}

  Branches(Register register) {
    this.register = register;
  }

  /** Adds a case, for where the one-bit condition is 1 and no earlier case applies. */
  public Branches when(Signal condition, Signal value) {
    register.draft.idOf(condition, Shape.unsigned(1), "a condition of " + register);
    register.draft.idOf(value, register.shape(), register.toString());
    branches.add(new Branch(condition, value));
    return this;
  }

  /** Adds a case with a constant value. */
  public Branches when(Signal condition, long value) {
    return when(condition, register.constant(value));
  }

  /** Adds a case that wins over all others. */
  void first(Signal condition, Signal value) {
    branches.add(0, new Branch(condition, value));
  }

  /** Drives the register, with this value where no case applies. */
  public Register otherwise(Signal value) {
    register.draft.idOf(value, register.shape(), register.toString());
    Signal next = value;
    for (int index = branches.size() - 1; index >= 0; index--) {
      next = mux(branches.get(index).condition, branches.get(index).value, next);
    }
    return register.next(next);
  }

  /** Drives the register, with this constant where no case applies. */
  public Register otherwise(long value) {
    return otherwise(register.constant(value));
  }

  /** Drives the register, which keeps its value where no case applies. */
  public Register otherwiseHold() {
    return otherwise(register.draft.undelayed(register));
  }
}
