package org.dithergen.catalog.filter;

import java.util.stream.Stream;
import org.dithergen.model.RandomSupply;
import org.dithergen.signal.Filter;

/** That of the binary filters. */
public record ExactSummation(Filter filter) implements Summation {
  @Override
  public Model model(RandomSupply supply) {
    return (weights, samples, log2Length) ->
        Stream.of(samples).mapToLong(lane -> FilterSums.dot(weights, lane)).toArray();
  }

  @Override
  public long one() {
    return 1L << (filter.width() + filter.weightBits() - 2);
  }

  @Override
  public double bound(long[] weights, long[] samples, long log2Length) {
    return 0;
  }
}
