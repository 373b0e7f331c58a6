package org.dithergen.hdl;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What several registers take at a clock edge, case by case. The first case that applies wins, and
 * a register that it does not set keeps its value.
 *
 * <pre>{@code
 * m.when(load).set(count, start).set(idle, 1)
 *     .elseWhen(step).set(count, count.add(1)).set(idle, 0);
 * }</pre>
 *
 * <p>Several chains may set one register. Where more than one does so at the same edge, the chain
 * that set it first in the source wins.
 */
public final class When {
  private final Draft draft;
  private final List<Signal> conditions = new ArrayList<>();

  /** For each register, its value in the cases that set it, by their numbers. */
  private final Map<Register, Map<Integer, Setting>> settings = new HashMap<>();

  private boolean ended;

  private record Setting(Signal value, String location) {}

  When(Draft draft, Signal condition) {
    this.draft = draft;
    elseWhen(condition);
  }

  /** Gives a register a value in the latest case. */
  public When set(Register register, Signal value) {
    draft.requireOpen();
    draft.requireOwn(register);
    draft.idOf(value, register.shape(), register.toString());
    if (!settings.containsKey(register)) {
      Map<Integer, Setting> own = new HashMap<>();
      register.update(rest -> choose(own, rest));
      settings.put(register, own);
    }
    Setting first =
        requireNonNull(settings.get(register))
            .putIfAbsent(
                conditions.size() - (ended ? 0 : 1),
                new Setting(draft.current(value), Label.caller()));
    if (first != null) {
      throw draft.twoDrivers(register + " in this case", first.location());
    }
    return this;
  }

  /** Gives a register a constant in the latest case. */
  public When set(Register register, long value) {
    return set(register, register.constant(value));
  }

  /** Starts a case for where the one-bit condition is 1 and no earlier case applies. */
  public When elseWhen(Signal condition) {
    requireUnended();
    draft.idOf(condition, Shape.unsigned(1), "the condition of a when()");
    conditions.add(draft.current(condition));
    return this;
  }

  /** Starts the last case, for where no other applies. */
  public When otherwise() {
    requireUnended();
    ended = true;
    return this;
  }

  private void requireUnended() {
    draft.requireOpen();
    if (ended) {
      throw draft.error("no case can follow otherwise(); move it before that");
    }
  }

  private Signal choose(Map<Integer, Setting> own, Signal rest) {
    Signal next = rest;
    for (int number = Collections.max(own.keySet()); number >= 0; number--) {
      Setting setting = own.get(number);
      Signal value = setting == null ? rest : setting.value();
      next = number == conditions.size() ? value : Signal.mux(conditions.get(number), value, next);
    }
    return next;
  }
}
