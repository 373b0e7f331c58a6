package org.dithergen.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.run.Engine;
import org.dithergen.run.FloatStream;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;

/**
 * A floating-point block's error on constants from a standard normal distribution, in real numbers.
 * A trial is the mean of N equal samples' results.
 */
final class FloatErrors {
  private final int length;
  private final long samplesOfASet;
  private final List<ErrorTally> tallies = new ArrayList<>();
  private final DoubleStream.Builder least = DoubleStream.builder();
  private final FloatFormat to;
  private long seen;
  private double sum;

  private FloatErrors(Conversion block, int repeats) {
    length = block.plan().decision().length();
    samplesOfASet = (long) length * repeats;
    to = block.spec().to();
  }

  static ErrorPoint measure(
      Design design, Conversion block, int sets, int trials, Engine engine, int threads) {
    boolean isRandom = !design.blueprint().draws().isEmpty();
    // A constant must fill whole MX blocks, or its neighbour would choose its scale.
    int together =
        block.size() / ArithmeticUtils.gcd(block.size(), block.plan().decision().length());
    int repeats = ((isRandom ? trials : 1) + together - 1) / together * together;

    double limit =
        Math.min(
            block.spec().from().largest(),
            block.mx().isPresent() ? Double.MAX_VALUE : block.spec().to().largest());
    SplittableRandom random = new SplittableRandom(design.seed());
    double[] constants =
        DoubleStream.generate(random::nextGaussian)
            .filter(value -> Math.abs(value) <= limit)
            .limit(sets)
            .toArray();
    double[] least = new double[sets];
    List<ErrorTally> tallies =
        SplitRun.of(
            design,
            engine,
            threads,
            sets,
            repeats,
            (player, from, to) -> {
              FloatErrors errors = new FloatErrors(block, repeats);
              long each = errors.samplesOfASet;
              FloatStream.play(
                  block,
                  player,
                  LongStream.range(from * each, to * each)
                      .mapToDouble(i -> constants[(int) (i / each)])
                      .iterator(),
                  errors::add);
              // Where parts overlap they agree on this, which no random bit changes.
              System.arraycopy(errors.least.build().toArray(), 0, least, from, to - from);
              return errors.tallies;
            });
    return ErrorPoint.of(
        design, tallies, repeats, 1, Double.NaN, Arrays.stream(least).average().orElseThrow());
  }

  private void add(FloatStream.Rounded rounded) {
    if (seen++ % samplesOfASet == 0) {
      tallies.add(new ErrorTally());
      double scale = MxSpec.scale(rounded.scale());
      double step = to.step(rounded.sample() / scale) * scale / length;
      double fraction = Math.abs(rounded.sample()) / step % 1;
      least.add(fraction * (1 - fraction) * step * step);
    }
    sum += rounded.value() - rounded.sample();
    if (seen % length == 0) {
      tallies.get(tallies.size() - 1).add(sum / length);
      sum = 0;
    }
  }
}
