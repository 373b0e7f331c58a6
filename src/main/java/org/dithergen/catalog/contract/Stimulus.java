package org.dithergen.catalog.contract;

import static java.util.Objects.requireNonNull;

import java.util.Iterator;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** The operations of a run, one after the other. */
public interface Stimulus extends Supplier<Operation> {

  /** Passes over so many. */
  default void skip(long count) {
    for (long left = count; left > 0; left--) {
      requireNonNull(get());
    }
  }

  /** Some operations, and then one stretch after another. Each is made only when it is needed. */
  static Stimulus inStretches(Stream<Operation> opening, Supplier<Stream<Operation>> stretches) {
    return new Stimulus() {
      private Iterator<Operation> rest = opening.iterator();

      @Override
      public Operation get() {
        while (!rest.hasNext()) {
          rest = stretches.get().iterator();
        }
        return rest.next();
      }
    };
  }
}
