package org.dithergen.hdl;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * A state register whose values are the constants of an enum. It stays where it is unless a
 * transition applies; of several that apply, the one declared first wins.
 *
 * @param <S> the states
 */
public final class StateMachine<S extends Enum<S>> {
  private final Register state;
  private final List<Signal> codes = new ArrayList<>();
  private final Branches transitions;

  StateMachine(ModuleBuilder module, String name, S initial) {
    S[] states = initial.getDeclaringClass().getEnumConstants();
    state = module.register(name, Shape.bitsFor(states.length - 1L));
    for (S each : states) {
      String constant = (name + "_" + each.name()).toUpperCase(Locale.ROOT);
      codes.add(module.wire(constant, state.constant(code(each))));
    }
    state.resetTo(codes.get(code(initial)));
    transitions = new Branches(state);
    // The machine stays in its own section, though it is driven only when the module is built.
    String heading = state.draft.here().heading();
    state.draft.onFinish(
        () -> {
          state.draft.section(heading);
          transitions.otherwiseHold();
        });
  }

  /** Returns one bit: whether the machine is in the state. */
  public Signal is(S candidate) {
    return state.eq(codes.get(code(candidate)));
  }

  /** Moves from one state to another at a clock edge where the condition is 1. */
  public StateMachine<S> transition(S from, Signal condition, S to) {
    transitions.when(is(from).and(condition), codes.get(code(to)));
    return this;
  }

  // The order of the enum is the encoding that the designer chose.
  @SuppressWarnings("EnumOrdinal")
  private int code(S candidate) {
    return candidate.ordinal();
  }
}
