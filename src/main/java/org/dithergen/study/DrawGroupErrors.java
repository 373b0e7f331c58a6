package org.dithergen.study;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.transform.DftNormalization;
import org.apache.commons.math3.transform.FastFourierTransformer;
import org.apache.commons.math3.transform.TransformType;
import org.dithergen.catalog.Design;
import org.dithergen.random.Precision;
import org.dithergen.run.Engine;

/**
 * What a design's errors come to, a draw group at a time, on one signal. All are in result steps.
 */
final class DrawGroupErrors {
  /** The most points of a plotted spectrum. */
  private static final int MOST_BINS = 512;

  private static final double ROUNDOFF = 1e-10;

  private final int length;
  private final boolean alternates;

  /** After how many samples the running sum is looked at: 1, 2, 4, ..., N. */
  private final int[] counts;

  private final List<DoubleStream.Builder> squares;
  private final double[] power;
  private final double[] errors;
  private List<Estimate> sums = List.of();
  private int place;
  private int groups;

  /** What is wanted beyond the sums. */
  enum Extra {
    NOTHING,
    SPECTRUM,
    ALTERNATING_SIGNS
  }

  private DrawGroupErrors(int length, Extra extra) {
    this.length = length;
    alternates = extra == Extra.ALTERNATING_SIGNS;
    counts =
        IntStream.concat(
                IntStream.iterate(1, count -> count < length, count -> 2 * count),
                IntStream.of(length))
            .toArray();
    squares = Stream.generate(DoubleStream::builder).limit(counts.length).toList();
    errors = new double[1 << Precision.indexBits(length)];
    power = new double[extra == Extra.SPECTRUM ? errors.length / 2 + 1 : 0];
  }

  /**
   * Plays draw groups of numbers from a reset on. Errors are against the codes that those become.
   */
  static DrawGroupErrors measure(
      Design design, Engine engine, Stream<double[]> signal, Extra extra) {
    SignalDesign subject = SignalDesign.of(design);
    DrawGroupErrors measured = new DrawGroupErrors(subject.length(), extra);
    subject.play(engine, signal.flatMapToDouble(Arrays::stream), measured::add);
    measured.sums =
        measured.squares.stream().map(each -> Estimate.mean(each.build().toArray())).toList();
    return measured;
  }

  private void add(double error) {
    errors[place] = alternates && place % 2 == 1 ? -error : error;
    if (++place == length) {
      place = 0;
      endGroup();
    }
  }

  private void endGroup() {
    groups++;
    double sum = 0;
    int next = 0;
    for (int j = 0; j < length; j++) {
      sum += errors[j];
      if (j + 1 == counts[next]) {
        squares.get(next++).add(sum * sum);
      }
    }
    if (power.length > 0) {
      double[][] parts = {errors.clone(), new double[errors.length]};
      FastFourierTransformer.transformInPlace(
          parts, DftNormalization.STANDARD, TransformType.FORWARD);
      Arrays.setAll(power, bin -> power[bin] + square(parts[0][bin]) + square(parts[1][bin]));
    }
  }

  /** Round-off in a bin that holds nothing would stretch a logarithmic plot over thirty decades. */
  private static double square(double part) {
    return Math.abs(part) < ROUNDOFF ? 0 : part * part;
  }

  /** The mean square of a whole draw group's summed error. */
  Estimate groupSum() {
    return sums.get(sums.size() - 1);
  }

  /** The same for a draw group's first 1, 2, 4, ... samples. */
  List<Plot.Point> runningSums() {
    return IntStream.range(0, counts.length)
        .mapToObj(i -> new Plot.Point(counts[i], sums.get(i)))
        .toList();
  }

  /**
   * The draw groups' mean periodogram, where white errors lie at their variance. Thinning keeps the
   * peaks.
   */
  List<Plot.Point> spectrum() {
    int merged = Math.max(1, power.length / MOST_BINS);
    // The bin at 0 stays alone, since it is that of the whole sum.
    IntUnaryOperator next =
        bin -> Math.min(power.length, bin == 0 ? 1 : (bin / merged + 1) * merged);
    return IntStream.iterate(0, bin -> bin < power.length, next)
        .mapToObj(
            bin ->
                new Plot.Point(
                    (double) bin / errors.length,
                    Estimate.exact(
                        StatUtils.max(power, bin, next.applyAsInt(bin) - bin) / groups / length)))
        .toList();
  }

  /**
   * How far the tallest bin stands over the median one, in decibels; the mean error is left out.
   */
  double spur() {
    return power.length < 2
        ? Double.NaN
        : 10
            * Math.log10(
                StatUtils.max(power, 1, power.length - 1)
                    / StatUtils.percentile(power, 1, power.length - 1, 50));
  }
}
