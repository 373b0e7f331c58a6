package org.dithergen.model;

import java.util.stream.Stream;
import org.dithergen.spec.Format;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** Closed forms for the counts that the schemes give. No frame is built here. */
final class Theory {
  /** Fewer than one trial succeeds on average, so more than this many never matter. */
  private static final int MOST_EVENTS = 24;

  private final Scheme scheme;
  private final int width;
  private final int length;

  Theory(StreamSpec spec) {
    scheme = spec.scheme();
    width = spec.width();
    length = spec.length();
  }

  private double value(long code) {
    return Math.scalb((double) code, -width);
  }

  /** The variance of rounding t at random to a neighbouring integer without bias. */
  static double rounding(double t) {
    double fraction = t - Math.floor(t);
    return fraction * (1 - fraction);
  }

  private Moments binomial(double chance) {
    return Moments.of(length * chance, length * chance * (1 - chance));
  }

  private long nearest(long x) {
    return Math.round(length * value(x));
  }

  /** The carries in the first slots of an accumulator that starts at y. */
  private long carries(long slots, long y) {
    return ((slots + 1) * y) >> width;
  }

  Moments encoder(Format format, long x) {
    double mean = length * value(x);
    return switch (scheme) {
      case STOCHASTIC -> binomial(value(x));
      case DETERMINISTIC ->
          Moments.of((double) (format == Format.UNARY ? nearest(x) : carries(length, x)), 0);
      case DITHER -> {
        DitherFrame frame = DitherFrame.of(x, width, length);
        yield Moments.of(mean, frame.trials() * frame.delta() * (1 - frame.delta()));
      }
      case SYSTEMATIC -> Moments.of(mean, rounding(mean));
      case SOBOL ->
          Integer.bitCount(length) == 1 ? Moments.of(mean, rounding(mean)) : Moments.meanOnly(mean);
    };
  }

  Moments product(long x, long y) {
    double mean = length * value(x) * value(y);
    return switch (scheme) {
      case STOCHASTIC -> binomial(value(x) * value(y));
      case DETERMINISTIC -> Moments.of((double) carries(nearest(x), y), 0);
      case DITHER -> Moments.of(mean, ditherProductVariance(x, y, mean));
      case SYSTEMATIC -> {
        double whole = Math.floor(length * value(x));
        double up = length * value(x) - whole;
        double within =
            (1 - up) * rounding(whole * value(y)) + up * rounding((whole + 1) * value(y));
        yield Moments.of(mean, within + value(y) * value(y) * up * (1 - up));
      }
      case SOBOL -> Moments.meanOnly(mean);
    };
  }

  /** XNOR counts N - x - y + 2·(x AND y). */
  Moments bipolarProduct(long x, long y) {
    double chance = value(x) * value(y) + (1 - value(x)) * (1 - value(y));
    return switch (scheme) {
      case STOCHASTIC -> binomial(chance);
      case DETERMINISTIC ->
          Moments.of(
              (double) (length - nearest(x) - carries(length, y) + 2 * carries(nearest(x), y)), 0);
      case DITHER, SYSTEMATIC, SOBOL -> Moments.meanOnly(length * chance);
    };
  }

  /**
   * Sums over the count s of y's sample. Given s, the first n slots hold n·s/N of the spread ones,
   * rounded at random, and x's trials thin out those or add from the rest.
   */
  private double ditherProductVariance(long x, long y, double mean) {
    DitherFrame left = DitherFrame.of(x, width, length);
    DitherFrame right = DitherFrame.of(y, width, length);
    double keep = 1 - left.delta();
    double chance = Math.pow(1 - right.delta(), right.trials());
    double variance = 0;
    for (int events = 0; events <= Math.min(MOST_EVENTS, right.trials()); events++) {
      double s = right.n() + (right.high() ? -events : events);
      double inside = left.n() * s / length;
      double tried = left.high() ? inside : s - inside;
      double offset = s * value(x) - mean;
      variance +=
          chance * (offset * offset + keep * keep * rounding(inside) + tried * keep * (1 - keep));
      chance *= (right.trials() - events) / (events + 1.0) * right.delta() / (1 - right.delta());
    }
    return variance;
  }

  Moments average(long x, long y) {
    double mean = length * (value(x) + value(y)) / 2;
    return switch (scheme) {
      case STOCHASTIC -> binomial(mean / length);
      case DETERMINISTIC -> Moments.of((double) ((nearest(x) >> 1) + ((nearest(y) + 1) >> 1)), 0);
      case DITHER -> {
        Moments a = everyOther(x, 1);
        Moments b = everyOther(y, 0);
        double offset = a.mean() + b.mean() - mean;
        double within =
            Stream.of(a, b, everyOther(x, 0), everyOther(y, 1))
                .mapToDouble(part -> part.variance().orElseThrow())
                .sum();
        yield Moments.of(mean, within / 2 + offset * offset);
      }
      case SYSTEMATIC -> Moments.of(mean, rounding(mean));
      case SOBOL -> Moments.meanOnly(mean);
    };
  }

  /** The count in the even or odd slots of a dither frame. */
  private Moments everyOther(long x, int parity) {
    DitherFrame frame = DitherFrame.of(x, width, length);
    int early = (frame.n() + 1 - parity) / 2;
    int late = (length + 1 - parity) / 2 - early;
    double p = frame.chance(frame.n() - 1);
    double q = frame.chance(frame.n());
    return Moments.of(early * p + late * q, early * p * (1 - p) + late * q * (1 - q));
  }
}
