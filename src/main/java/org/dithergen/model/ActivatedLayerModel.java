package org.dithergen.model;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.Optional;
import org.dithergen.Internal;
import org.dithergen.spec.CountScaling;
import org.dithergen.spec.Layer;
import org.dithergen.spec.RowActivation;
import org.dithergen.spec.StreamSpec;

/** The operands for the next layer that a layer with an activation gives after a reset. */
@Internal
public final class ActivatedLayerModel {
  private final MatvecModel sums;
  private final CountScaling ofSums;
  private final CountScaling ofCounts;
  private final Optional<PolynomialModel> curve;

  /** The curve always has internal generators. */
  public ActivatedLayerModel(
      StreamSpec spec, Layer layer, RowActivation activation, RandomSupply supply) {
    sums = new MatvecModel(spec, layer, supply);
    ofSums = activation.ofSums(spec, layer);
    ofCounts = RowActivation.ofCounts(spec);
    curve =
        activation
            .curve()
            .map(
                own ->
                    new PolynomialModel(
                        spec,
                        own,
                        layer.rows(),
                        supply.ofUnit(
                            RowActivation.SEED_STEP,
                            RandomSupply.seeded(
                                spec.seed() + RowActivation.SEED_STEP, spec.lfsrBits()))));
  }

  /** The next codes, one for each row. */
  public long[] apply(long... x) {
    long[] shares = rescaled(sums.multiply(x), ofSums);
    return curve.map(model -> rescaled(model.evaluateShares(shares), ofCounts)).orElse(shares);
  }

  private static long[] rescaled(long[] counts, CountScaling by) {
    BigInteger largest = BigInteger.valueOf((1L << by.width()) - 1);
    return Arrays.stream(counts)
        .map(
            count ->
                BigInteger.valueOf(count)
                    .multiply(by.factor())
                    .add(by.offset())
                    .shiftRight(by.shift())
                    .max(BigInteger.ZERO)
                    .min(largest)
                    .longValueExact())
        .toArray();
  }
}
