package org.dithergen.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.dithergen.Internal;
import org.dithergen.expr.Curve;
import org.dithergen.expr.Interval;
import org.dithergen.spec.Format;
import org.dithergen.spec.StreamSpec;

/** The counts that a polynomial block gives after a reset. */
public final class PolynomialModel {
  private final StreamSpec spec;
  private final Curve curve;
  private final Draws draws;

  /** For each lane, the encodings of its nodes row by row, and then of its coefficients. */
  private final List<List<LongFunction<boolean[]>>> lanes = new ArrayList<>();

  /** Models the block with internal generators, given its coefficients. */
  public PolynomialModel(StreamSpec spec, double[]... coefficients) {
    this(
        spec,
        new Curve(coefficients, spec, Interval.UNIT, Interval.UNIT),
        1,
        RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models a block with several lanes, or with other random bits. */
  @Internal
  public PolynomialModel(StreamSpec spec, Curve curve, int laneCount, RandomSupply supply) {
    this.spec = spec.withoutSobol("a function");
    this.curve = curve;
    this.draws = new Draws(supply, spec.length());
    int nodes = nodesAbove(curve.degree());
    while (lanes.size() < laneCount) {
      lanes.add(
          IntStream.rangeClosed(0, nodes + curve.degree())
              .mapToObj(
                  index ->
                      Encodings.of(
                          index < nodes ? spec : Curve.coefficientSpec(spec),
                          Format.SPREAD,
                          draws,
                          0))
              .toList());
    }
  }

  private static int nodesAbove(int row) {
    return row * (row + 1) / 2;
  }

  /** Returns the next count, 0..N. */
  public int evaluate(long x) {
    return (int) evaluateShares(Encodings.code(x, spec.width(), curve.polarity()))[0];
  }

  /** The next count of each lane, given its operand's distance from the start of the domain. */
  long[] evaluateShares(long... shares) {
    draws.next();
    return IntStream.range(0, shares.length)
        .mapToLong(lane -> count(lanes.get(lane), shares[lane]))
        .toArray();
  }

  /**
   * Each slot falls through the rows as a ball through a Galton board, and takes a pulse of the
   * coefficient where it lands.
   */
  private int count(List<LongFunction<boolean[]>> encodings, long share) {
    long scaled = share * curve.segments();
    int segment = (int) (scaled >> spec.width());
    long within = scaled % (1L << spec.width());
    int nodes = nodesAbove(curve.degree());
    IntPredicate[] frames = new IntPredicate[encodings.size()];
    Arrays.setAll(
        frames,
        index ->
            Frames.dealt(
                encodings
                    .get(index)
                    .apply(index < nodes ? within : curve.code(segment, index - nodes)),
                Format.SPREAD,
                spec.scheme()));
    return Frames.count(
        Frames.of(
            spec.length(),
            slot -> {
              int ones = 0;
              for (int row = 0; row < curve.degree(); row++) {
                ones += frames[nodesAbove(row) + ones].test(slot) ? 1 : 0;
              }
              return frames[nodes + ones].test(slot);
            }));
  }
}
