package org.dithergen.catalog.contract;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.model.Codes;
import org.dithergen.model.Sample;
import org.dithergen.number.Exact;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;

/**
 * Sets a rounding block's results beside their exact values. It works out no result, and finds any
 * scale by itself.
 */
record ExactCheck(Conversion conversion, Calculation block) {
  /** Samples that may overflow or be clipped have no bound, and are left out. */
  void compare(long[] codes, long[] outputs, Behaviour.Results results) {
    Exact[] values = values(codes);
    Exact scale = Exact.of(BigInteger.ONE);
    if (conversion.scaling().isPresent()) {
      ScaleFormat format = conversion.scaling().get().format();
      int code = scaleCode(conversion.scaling().get(), values);
      if (!IntStream.range(0, block.beats())
          .allMatch(
              beat ->
                  Double.compare(block.scale(block.row(outputs, beat)), format.decode(code))
                      == 0)) {
        // No error is small enough to excuse another scale.
        results.add(0, Double.NaN, 0);
        return;
      }
      scale = Codes.decode(format, code);
      if (!scale.isFinite() || scale.isZero()) {
        return;
      }
    }
    int lanes = conversion.plan().lanes();
    for (int i = 0; i < values.length; i++) {
      int place = i / lanes * (outputs.length / block.beats()) + i % lanes;
      if (values[i].isFinite()) {
        compare(place, values[i].over(scale), outputs[place], results);
      }
    }
  }

  private Exact[] values(long[] codes) {
    List<Sample> samples = Sample.ofCodes(conversion.arithmetic(), codes);
    Exact[] values = new Exact[samples.size()];
    Arrays.setAll(values, i -> samples.get(i).moved());
    return values;
  }

  /**
   * In floating point magnitudes are compared, in the steps that the results have at the exact
   * value.
   */
  private void compare(int place, Exact exact, long code, Behaviour.Results results) {
    Exact result = Codes.decode(conversion.to().format(), code);
    if (conversion.to().format() instanceof FloatFormat to) {
      if (exact.abs().compare(Exact.of(to.largest())) > 0) {
        return;
      }
      int step = exact.binade(to.leastExponent()) - to.mantissaBits();
      add(
          place,
          result.withSign(result.isNegative() != exact.isNegative()).scaled(-step),
          exact.abs().scaled(-step),
          results);
    } else if (conversion.to().format() instanceof FixedFormat to) {
      add(place, result.scaled(to.fractionBits()), heldSteps(exact, to), results);
    }
  }

  private static void add(int place, Exact result, Exact exact, Behaviour.Results results) {
    Exact floor = Exact.of(exact.floor());
    results.add(
        place,
        result.isFinite() ? result.minus(floor).toDouble() : Double.NaN,
        exact.minus(floor).toDouble());
  }

  private static Exact heldSteps(Exact value, FixedFormat to) {
    Exact steps = value.scaled(to.fractionBits());
    BigInteger floor = steps.floor();
    return floor.compareTo(to.mostSteps()) >= 0
        ? Exact.of(to.mostSteps())
        : floor.compareTo(to.leastSteps()) < 0 ? Exact.of(to.leastSteps()) : steps;
  }

  /** The least scale at which the sizes are as small as the rule asks, found by trying each. */
  private int scaleCode(Scaling scaling, Exact[] values) {
    if (!Stream.of(values).allMatch(Exact::isFinite)) {
      return scaling.format().nan();
    }
    Exact greatest = Stream.of(values).map(Exact::abs).max(Exact::compare).orElseThrow();
    int top = scaling.format().nan() - 1;
    return IntStream.range(0, top)
        .filter(code -> suits(scaling, code, greatest))
        .findFirst()
        .orElse(top);
  }

  private boolean suits(Scaling scaling, int code, Exact size) {
    Exact largest = Exact.of(conversion.to().format().largest());
    Exact scale = Codes.decode(scaling.format(), code);
    Exact over = size.minus(largest.times(scale));
    return switch (scaling.rule()) {
      case OCP -> size.compare(scale.scaled(largest.binade(0) + 1)) < 0;
      case NO_CLIP -> over.compare(Exact.ZERO) <= 0;
      case NEAREST -> {
        Exact under = largest.times(Codes.decode(scaling.format(), code + 1L)).minus(size);
        yield over.compare(under) < 0 || (over.compare(under) == 0 && code % 2 == 0);
      }
    };
  }

  /**
   * A fixed-point result is counted from the exact value's floor, since a double may not hold it.
   */
  Calculation.Errors errorsAt(long[] codes) {
    double[] exact = block.exactValues(codes);
    if (conversion.scaling().isPresent()
        || !(conversion.to().format() instanceof FixedFormat to)
        || !Arrays.stream(block.numbers(codes)).allMatch(Double::isFinite)) {
      return (row, place) -> block.value(row, place) - exact[place];
    }
    List<Exact> steps = Stream.of(values(codes)).map(value -> heldSteps(value, to)).toList();
    long[] floors = steps.stream().mapToLong(value -> value.floor().longValue()).toArray();
    double[] fractions = steps.stream().mapToDouble(value -> value.fraction().toDouble()).toArray();
    double step = to.step(0);
    return (row, place) -> ((double) (row[place] - floors[place]) - fractions[place]) * step;
  }
}
