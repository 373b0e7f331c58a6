package org.dithergen.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.dithergen.Internal;
import org.dithergen.expr.Fraction;
import org.dithergen.spec.Format;
import org.dithergen.spec.Layer;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** The signed counts that a network layer gives after a reset. */
public final class MatvecModel {
  private final StreamSpec spec;
  private final Layer layer;
  private final Draws draws;
  private final List<LongFunction<boolean[]>> inputs = new ArrayList<>();
  private final List<LongFunction<boolean[]>> weights = new ArrayList<>();
  private final List<Supplier<boolean[]>> biases = new ArrayList<>();

  /** Models the layer with internal generators. The weights have one row for each output. */
  public MatvecModel(StreamSpec spec, double[][] weights, double[] bias) {
    this(spec, new Layer(weights, bias), RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the layer with other random bits. */
  @Internal
  public MatvecModel(StreamSpec spec, Layer layer, RandomSupply supply) {
    this.spec = spec.withoutSobol("matvec");
    this.layer = layer;
    this.draws = new Draws(supply, spec.length());
    // A precoded weight is an accumulator, which is the systematic scheme's spread frame.
    Scheme precoded =
        switch (spec.scheme()) {
          case DITHER -> Scheme.SYSTEMATIC;
          case STOCHASTIC, DETERMINISTIC, SYSTEMATIC, SOBOL -> spec.scheme();
        };
    StreamSpec weightSpec = StreamSpec.of(precoded, Fraction.bits(spec), spec.length());
    for (int column = 0; column < layer.columns(); column++) {
      inputs.add(Encodings.of(spec, Format.UNARY, draws, 0));
      weights.add(Encodings.of(weightSpec, Format.SPREAD, draws, 0));
    }
    for (int row = 0; row < layer.rows(); row++) {
      biases.add(Encodings.constant(Math.abs(layer.bias(row)), spec, Format.UNARY, draws));
    }
  }

  /**
   * Returns the next counts, each of which stands for N times a row's weighted sum plus its bias.
   */
  public long[] multiply(long... x) {
    Limits.count("operands", x.length, layer.columns());
    Arrays.stream(x).forEach(operand -> Limits.operand(operand, spec.width(), false));
    draws.next();
    long[] sums = new long[layer.rows()];
    Arrays.setAll(sums, row -> signed(layer.bias(row), biases.get(row).get()));
    for (int column = 0; column < x.length; column++) {
      boolean[] data = inputs.get(column).apply(x[column]);
      for (int row = 0; row < sums.length; row++) {
        double weight = layer.weight(row, column);
        long code = Math.round(Math.scalb(Math.abs(weight), Fraction.bits(spec)));
        sums[row] +=
            signed(
                weight, Pulses.multiply(data, weights.get(column).apply(code), Polarity.UNIPOLAR));
      }
    }
    return sums;
  }

  private static long signed(double sign, boolean[] frame) {
    return sign < 0 ? -Frames.count(frame) : Frames.count(frame);
  }
}
