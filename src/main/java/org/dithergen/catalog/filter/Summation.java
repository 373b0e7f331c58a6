package org.dithergen.catalog.filter;

import java.util.List;
import org.dithergen.catalog.contract.Field;
import org.dithergen.model.RandomSupply;

/** How a filter turns weights and samples into results. */
public interface Summation {
  /** A model from a reset on. */
  interface Model {
    /** Each lane's result, given its samples and any value of the port that chooses N. */
    long[] sum(long[] weights, long[][] samples, long log2Length);

    /** By how many cycles the latest sum was quicker than the slowest. */
    default int spared() {
      return 0;
    }
  }

  Model model(RandomSupply supply);

  /** The code of the result 1. */
  long one();

  /** The operand that chooses N, if there is one. */
  default List<Field> lengthPort() {
    return List.of();
  }

  /** What one result's error never exceeds, in its steps; infinite if nothing bounds it. */
  double bound(long[] weights, long[] samples, long log2Length);

  /** As {@link Model#spared}, for weights whose sizes add up to about so much. */
  default int spared(double gain) {
    return 0;
  }
}
