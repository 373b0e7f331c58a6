package org.dithergen.catalog.contract;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;

/** The operations of a run, one after the other. */
public interface Stimulus extends Supplier<Operation> {
  /** Puts the next one's first input into an array, and says whether it is typical. */
  default boolean into(long[] codes, int at) {
    Operation operation = get();
    System.arraycopy(operation.input(0), 0, codes, at, operation.input(0).length);
    return operation.isTypical();
  }

  /** Passes over so many. */
  default void skip(long count) {
    for (long left = count; left > 0; left--) {
      requireNonNull(get());
    }
  }
}
