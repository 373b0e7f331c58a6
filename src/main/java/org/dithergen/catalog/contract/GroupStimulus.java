package org.dithergen.catalog.contract;

import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/** Scale groups of floating-point samples, at every scale that their format can reach. */
final class GroupStimulus implements Stimulus {
  /** Keeps a Gaussian group from the ends of its format. */
  private static final int MARGIN = 3;

  private final Calculation block;
  private final Scaling scaling;
  private final FloatingPoint samples;
  private final FloatFormat from;
  private final NumberFormat to;
  private final SplittableRandom random;

  /** What a group is made of. */
  private enum Kind {
    GAUSSIAN,
    AT_A_TURN,
    ZEROS,
    SUBNORMALS,
    ONE_SPECIAL,
    ANY_CODES
  }

  private int issued;

  GroupStimulus(
      Calculation block, Conversion conversion, FloatFormat from, SplittableRandom random) {
    this.block = block;
    this.from = from;
    scaling = conversion.scaling().orElseThrow();
    to = conversion.to().format();
    samples = new FloatingPoint(from, to.either(floating -> floating, fixed -> from));
    this.random = random;
    issued = random.nextInt(Kind.values().length);
  }

  /** One group of each kind, and then mostly the first two kinds. */
  @Override
  public Operation get() {
    Kind[] kinds = Kind.values();
    int pick =
        issued < 2 * kinds.length
            ? issued++ % kinds.length
            : random.nextInt(random.nextInt(4) == 0 ? kinds.length : 2);
    return switch (kinds[pick]) {
      case GAUSSIAN -> gaussian();
      case AT_A_TURN -> atATurn();
      case ZEROS -> of(() -> from.encode(random.nextBoolean() ? 0.0 : -0.0));
      case SUBNORMALS -> {
        int bits = random.nextInt(1, from.mantissaBits() + 1);
        yield of(() -> samples.near(from.decode(random.nextLong(1L << bits)), random));
      }
      case ONE_SPECIAL ->
          withOne(
              atATurn(),
              from.encode(
                  Math.copySign(
                      random.nextBoolean() ? Double.POSITIVE_INFINITY : Double.NaN,
                      random.nextInt())));
      case ANY_CODES -> of(() -> samples.uniform(random));
    };
  }

  Operation gaussian() {
    double reach = to.largest() * scaling.format().decode(scaling.format().nan() - 1);
    int greatest = Math.min(from.greatestExponent(), Math.getExponent(reach)) - MARGIN;
    int least = Math.max(from.leastExponent(), scaling.format().leastExponent()) + MARGIN;
    double deviation =
        Math.scalb(
            1 + random.nextDouble(), random.nextInt(Math.min(greatest, least), greatest + 1));
    return block.operation(
        Calculation.codes(scaling.size(), i -> from.encode(random.nextGaussian() * deviation)),
        true);
  }

  /** That of the largest element under the least scale. */
  private int leastBinade() {
    return topBinade() + scaling.format().leastExponent();
  }

  /** The largest sample lies where a rule turns to the next scale, and the others at ties. */
  private Operation atATurn() {
    return switch (scaling.format()) {
      case E8M0 -> atAPowerOfTwo();
      case E4M3 -> {
        int top = scaling.format().nan() - 1;
        int code = random.nextInt(8) == 0 ? top : random.nextInt(random.nextBoolean() ? 10 : top);
        double scale = scaling.format().decode(code);
        // Past the top, samples are clipped by ever more.
        double over =
            code == top ? random.nextInt(20) : random.nextInt(2) * (random.nextBoolean() ? 1 : -1);
        yield below(
            Math.abs(scale + over * FloatFormat.E4M3.step(scale) / 2) * to.largest(), scale);
      }
    };
  }

  private Operation atAPowerOfTwo() {
    int top =
        switch (random.nextInt(4)) {
          case 0 -> from.greatestExponent();
          case 1 -> Math.max(from.leastExponent(), leastBinade()) + random.nextInt(-2, 3);
          default -> random.nextInt(Math.getExponent(from.step(0)), from.greatestExponent() + 1);
        };
    double scale = Math.scalb(1.0, top - topBinade());
    return below(random.nextBoolean() ? to.largest() * scale : Math.scalb(1.0, top), scale);
  }

  private Operation below(double turn, double scale) {
    return withOne(
        of(
            () -> {
              double size = awkwardElement() * scale;
              return samples.near(size < turn ? size : size / 2, random);
            }),
        samples.near(turn, random));
  }

  private int topBinade() {
    return Math.getExponent(to.largest());
  }

  /** The size of an element, and a short binary fraction of a step. */
  private double awkwardElement() {
    return to.either(
        floating -> samples.awkwardSize(random),
        fixed -> {
          int bits = random.nextInt(random.nextBoolean() ? 3 : from.mantissaBits() + 1);
          int whole = random.nextInt(fixed.precision() + 1);
          return Math.scalb(random.nextLong(1L << (whole + bits)) * fixed.step(0), -bits);
        });
  }

  private Operation withOne(Operation operation, long code) {
    long[] codes = block.codes(operation);
    codes[random.nextInt(scaling.size())] = code;
    return block.operation(codes, operation.isTypical());
  }

  private Operation of(LongSupplier code) {
    return block.operation(LongStream.generate(code).limit(scaling.size()).toArray(), false);
  }
}
