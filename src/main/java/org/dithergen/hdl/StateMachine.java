package org.dithergen.hdl;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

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
  private Optional<S> recovery = Optional.empty();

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
          recovery
              .filter(unused -> Integer.bitCount(states.length) != 1)
              .ifPresent(to -> transitions.first(state.ge(states.length), codes.get(code(to))));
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

  /**
   * Moves to a state from any, at a clock edge where the condition is 1. Declare it first to let it
   * win.
   */
  public StateMachine<S> fromAny(Signal condition, S to) {
    transitions.when(state.draft.current(condition), codes.get(code(to)));
    return this;
  }

  /**
   * Moves to a state from any code that stands for none, as after an upset. Without this, the
   * machine stays there until a reset or a {@link #fromAny}.
   */
  public StateMachine<S> recoverTo(S to) {
    state.draft.requireOpen();
    if (recovery.isPresent()) {
      throw state.draft.error(
          state + " already recovers to " + recovery.get() + "; call recoverTo() once");
    }
    recovery = Optional.of(to);
    return this;
  }

  /**
   * Starts the actions of a state: what registers take at each clock edge while the machine is in
   * it.
   */
  public When in(S current) {
    return new When(state.draft, is(current));
  }

  /** Starts the actions of a state that also wait for a one-bit condition. */
  public When in(S current, Signal condition) {
    return new When(state.draft, is(current).and(condition));
  }

  // The order of the enum is the encoding that the designer chose.
  @SuppressWarnings("EnumOrdinal")
  private int code(S candidate) {
    return candidate.ordinal();
  }
}
