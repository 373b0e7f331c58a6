package org.dithergen.catalog;

import java.util.OptionalDouble;
import org.dithergen.spec.Expression;
import org.dithergen.spec.Format;
import org.dithergen.spec.Fraction;
import org.dithergen.spec.Layer;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Precision;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/**
 * What a block promises of its error at any operands, given uniform random bits.
 *
 * @param bias what the mean error never exceeds in size
 * @param worst what no single error exceeds in size; absent where only the range limits it
 */
public record Bounds(String unit, double bias, OptionalDouble worst) {
  /** Of a block that makes no error. */
  public static final Bounds EXACT = new Bounds("none", 0, OptionalDouble.of(0));

  static Bounds encoder(StreamSpec spec, Format format) {
    return of(spec, truncation(spec), format == Format.UNARY ? 0.5 : 1, 1);
  }

  static Bounds averager(StreamSpec spec) {
    return of(spec, truncation(spec), 1, 1);
  }

  static Bounds multiplier(StreamSpec spec, Polarity polarity) {
    boolean bipolar = polarity == Polarity.BIPOLAR;
    return of(spec, 2 * (truncation(spec) + phase(spec)), bipolar ? 3.5 : 1.5, bipolar ? 4 : 2);
  }

  /** Errors add up at most: no node's result moves further than its operands together. */
  static Bounds circuit(StreamSpec spec, Expression root) {
    double fixed = 0;
    double dither = 0;
    double worst = 0;
    for (Expression node : root.nodes().toList()) {
      if (node instanceof Expression.Average average) {
        int terms = average.parts().size();
        boolean exact = Integer.bitCount(terms) == 1 || spec.scheme() == Scheme.DETERMINISTIC;
        fixed += exact ? 0 : Math.scalb((double) terms * spec.length(), -average.choiceBits(spec));
        worst += terms;
      } else if (node instanceof Expression.Leaf) {
        fixed +=
            node instanceof Expression.Constant constant ? rounding(constant.number(), spec) : 0;
        StreamSpec own =
            node instanceof Expression.Constant ? spec.withWidth(Fraction.bits(spec)) : spec;
        dither += truncation(own) + phase(own);
        worst += 1;
      }
    }
    return of(spec, dither, worst, worst).plus(fixed);
  }

  static Bounds matvec(StreamSpec spec, Layer layer) {
    double fixed = 0;
    for (int row = 0; row < layer.rows(); row++) {
      double sum = rounding(Math.abs(layer.bias(row)), spec);
      for (int column = 0; column < layer.columns(); column++) {
        sum += rounding(Math.abs(layer.weight(row, column)), spec);
      }
      fixed = Math.max(fixed, sum);
    }
    double dither =
        layer.columns() * truncation(spec) + truncation(spec.withWidth(Fraction.bits(spec)));
    return of(spec, dither, 1.5 * layer.columns() + 1, 2.0 * layer.columns() + 1).plus(fixed);
  }

  /** Apart from saturation. */
  static Bounds rounder(RounderSpec spec) {
    double bias = spec.scheme() == Rounding.NEAREST ? 0.5 : 0;
    if (spec.scheme() == Rounding.DITHER && spec.fractionBits() > 0) {
      bias += spec.sampleBits() == 0 ? 0 : Math.scalb(1.0, -spec.sampleBits());
      bias += Integer.bitCount(spec.length()) == 1 ? 0 : Math.scalb(1.0, -spec.offsetBits());
    }
    return new Bounds(
        "result steps", bias, OptionalDouble.of(spec.scheme() == Rounding.NEAREST ? 0.5 : 1));
  }

  /** From the product of the elements, each held to the quantiser's range. */
  static Bounds matmul(MatmulSpec spec) {
    Bounds each = rounder(spec.left());
    double gain = (spec.signed() ? 4.0 : 2.0) * spec.levels() * spec.inner();
    return new Bounds(
        each.unit, gain * each.bias, OptionalDouble.of(gain * each.worst.orElseThrow()));
  }

  Bounds times(int count) {
    return new Bounds(unit, bias * count, worst.stream().map(value -> value * count).findFirst());
  }

  private Bounds plus(double error) {
    return new Bounds(unit, bias + error, worst.stream().map(value -> value + error).findFirst());
  }

  private static Bounds of(
      StreamSpec spec, double ditherBias, double deterministic, double systematic) {
    return switch (spec.scheme()) {
      case STOCHASTIC, SOBOL -> new Bounds("pulses", 0, OptionalDouble.empty());
      case DETERMINISTIC -> new Bounds("pulses", deterministic, OptionalDouble.of(deterministic));
      case DITHER -> new Bounds("pulses", ditherBias, OptionalDouble.empty());
      case SYSTEMATIC -> new Bounds("pulses", 0, OptionalDouble.of(systematic));
    };
  }

  /** δ is a quotient by at most N, cut off after some bits, and at most N trials use it. */
  private static double truncation(StreamSpec spec) {
    int bits = Precision.deltaBits(spec.width(), spec.length());
    return bits == 0 ? 0 : Math.scalb(spec.length() - 1.0, -bits);
  }

  /** Unless N is a power of two, the spreader's phase is not quite uniform. */
  private static double phase(StreamSpec spec) {
    return Integer.bitCount(spec.length()) == 1
        ? 0
        : Math.scalb(1.0, -Precision.phaseBits(spec.width(), spec.length()));
  }

  private static double rounding(double constant, StreamSpec spec) {
    Fraction fraction = Fraction.nearest(constant, spec);
    return spec.length()
        * Math.abs(constant - Math.scalb((double) fraction.code(), -fraction.width()));
  }
}
