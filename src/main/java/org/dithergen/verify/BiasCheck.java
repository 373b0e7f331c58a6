package org.dithergen.verify;

import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.text.Spelling;

/**
 * Decides whether results are biased beyond a bound by more than chance explains.
 *
 * <p>Errors that share a random draw are summed first, and only those sums count as independent.
 * The margin is the empirical Bernstein bound (Maurer and Pontil, "Empirical Bernstein Bounds and
 * Sample Variance Penalization"), with the largest sum seen in place of the range. Unlike a
 * multiple of the standard error, it holds for few sums and for skewed ones.
 *
 * <p>A bias that depends on the operands, such as that of rounding to nearest, may cancel over all
 * of them. So each quarter of the exact value's fraction is tested too.
 */
final class BiasCheck {
  /** The logarithm of the odds against a false alarm. */
  private static final double SURPRISE = Math.log(1e9);

  private static final int QUARTERS = 4;

  private final Sums all = new Sums("");
  private final Sums[] quarters =
      IntStream.range(0, QUARTERS)
          .mapToObj(q -> new Sums(" whose exact fraction is in [%s/4, %s/4)".formatted(q, q + 1)))
          .toArray(Sums[]::new);

  void add(double result, double exact) {
    all.add(result - exact);
    int quarter = (int) (QUARTERS * (exact - Math.floor(exact)));
    quarters[Math.min(QUARTERS - 1, quarter)].add(result - exact);
  }

  /** Says that later results share no draw with earlier ones. */
  void endGroup() {
    all.endGroup();
    for (Sums quarter : quarters) {
      quarter.endGroup();
    }
  }

  /** Takes in the results of another run. */
  void include(BiasCheck other) {
    endGroup();
    other.endGroup();
    all.include(other.all);
    IntStream.range(0, QUARTERS).forEach(q -> quarters[q].include(other.quarters[q]));
  }

  /**
   * How far chance may take the mean of all errors past the bound.
   *
   * @param laps how often the generators have repeated; a repeat adds no evidence
   */
  double margin(double laps) {
    endGroup();
    return all.margin(laps);
  }

  /** What is wrong, if anything. */
  Optional<String> violation(Bounds bounds, double laps) {
    endGroup();
    return Stream.concat(Stream.of(all), Stream.of(quarters))
        .filter(sums -> sums.count > 0)
        .filter(sums -> Math.abs(sums.mean()) > bounds.bias() + sums.margin(laps))
        .findFirst()
        .map(
            sums ->
                "the bias of %s results%s is %s %s; the stated bound is %s, and chance explains %s more"
                    .formatted(
                        sums.count,
                        sums.which,
                        Spelling.number(sums.mean(), 3),
                        bounds.unit(),
                        Spelling.number(bounds.bias(), 4),
                        Spelling.number(sums.margin(laps), 2)));
  }

  private static final class Sums {
    private final String which;
    private long count;
    private double group;
    private double total;
    private double squares;

    /** Results are whole numbers, so an error of 1 may yet come, however small all have been. */
    private double largest = 1;

    Sums(String which) {
      this.which = which;
    }

    void add(double error) {
      count++;
      group += error;
    }

    void endGroup() {
      total += group;
      squares += group * group;
      if (Math.abs(group) > largest) {
        largest = Math.abs(group);
      }
      group = 0;
    }

    void include(Sums other) {
      count += other.count;
      total += other.total;
      squares += other.squares;
      largest = Math.max(largest, other.largest);
    }

    double mean() {
      return total / count;
    }

    double margin(double laps) {
      double surprise = SURPRISE * Math.max(1, laps);
      return (Math.sqrt(2 * squares * surprise) + 7 * largest * surprise / 3) / count;
    }
  }
}
