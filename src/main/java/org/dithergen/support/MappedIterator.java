package org.dithergen.support;

import java.util.Iterator;
import java.util.function.Function;

/** An iterator whose items are made from another's, one at a time. */
public final class MappedIterator {
  private MappedIterator() {}

  public static <A, B> Iterator<B> of(Iterator<A> source, Function<A, B> map) {
    return new Iterator<>() {
      @Override
      public boolean hasNext() {
        return source.hasNext();
      }

      @Override
      public B next() {
        return map.apply(source.next());
      }
    };
  }
}
