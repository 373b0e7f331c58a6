package org.dithergen.catalog.contract;

import static java.util.Objects.requireNonNull;

import java.util.function.Supplier;

/** The operations of a run, one after the other. */
public interface Stimulus extends Supplier<Operation> {

  /** Passes over so many. */
  default void skip(long count) {
    for (long left = count; left > 0; left--) {
      requireNonNull(get());
    }
  }
}
