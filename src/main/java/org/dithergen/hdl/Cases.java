package org.dithergen.hdl;

import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;

/**
 * Picks a value by comparing a selector with distinct constants.
 *
 * <pre>{@code
 * Signal result = Cases.of(op).when(0, a.add(b)).when(1, a.subtract(b)).otherwise(a);
 * }</pre>
 */
public final class Cases {
  private final Signal selector;
  private final Map<Long, Arm> arms = new LinkedHashMap<>();

  private Optional<Signal> shaped = Optional.empty();

  /** Its value is made once any signal is known whose shape it must have. */
  private record Arm(Signal matches, UnaryOperator<Signal> value, String location) {}

  private Cases(Signal selector) {
    this.selector = selector;
  }

  /** Starts a choice on the selector. */
  public static Cases of(Signal selector) {
    return new Cases(selector);
  }

  /** Adds the value for one key. A key may appear once. */
  public Cases when(long key, Signal value) {
    shaped = Optional.of(value);
    return add(key, unused -> value);
  }

  /** Adds a constant for one key. It gets the shape of the values that are signals. */
  public Cases when(long key, long value) {
    return add(key, like -> like.constant(value));
  }

  private Cases add(long key, UnaryOperator<Signal> value) {
    Arm first = arms.putIfAbsent(key, new Arm(selector.eq(key), value, Label.caller()));
    if (first != null) {
      throw selector.draft.twoDrivers("case " + key + " of " + selector, first.location());
    }
    return this;
  }

  /** Ends the choice with the value for every other key, so that no latch can arise. */
  public Signal otherwise(Signal fallback) {
    List<Arm> ordered = new ArrayList<>(arms.values());
    Signal result = fallback;
    for (int i = ordered.size() - 1; i >= 0; i--) {
      result = mux(ordered.get(i).matches(), ordered.get(i).value().apply(fallback), result);
    }
    return result;
  }

  /** Ends the choice with a constant for every other key. Some key's value must be a signal. */
  public Signal otherwise(long fallback) {
    return otherwise(
        shaped
            .orElseThrow(
                () ->
                    selector.draft.error(
                        "the cases of "
                            + selector
                            + " are all numbers, and have no width; write the last as constant(width, "
                            + fallback
                            + ")"))
            .constant(fallback));
  }
}
