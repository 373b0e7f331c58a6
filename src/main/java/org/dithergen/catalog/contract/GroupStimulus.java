package org.dithergen.catalog.contract;

import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;
import org.dithergen.number.Scaling;
import org.dithergen.spec.FloatFormat;

/** Scale groups of floating-point samples, at every scale that their format can reach. */
final class GroupStimulus implements Stimulus {
  /** Keeps a Gaussian group from the ends of its format. */
  private static final int MARGIN = 3;

  private final Calculation block;
  private final Scaling scaling;
  private final FloatingPoint samples;
  private final FloatFormat from;
  private final FloatFormat to;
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
      Calculation block, Scaling scaling, FloatingPoint samples, SplittableRandom random) {
    this.block = block;
    this.scaling = scaling;
    this.samples = samples;
    this.random = random;
    from = samples.format();
    to = samples.aim();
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
    int greatest = from.greatestExponent() - MARGIN;
    double deviation =
        Math.scalb(
            1 + random.nextDouble(),
            random.nextInt(Math.min(greatest, from.leastExponent() + MARGIN), greatest + 1));
    return block.operation(
        Calculation.codes(scaling.size(), i -> from.encode(random.nextGaussian() * deviation)),
        true);
  }

  /** The largest sample lies where a rule turns to the next scale, and the others at ties. */
  private Operation atATurn() {
    int top =
        switch (random.nextInt(4)) {
          case 0 -> from.greatestExponent();
          case 1 ->
              Math.max(from.leastExponent(), to.greatestExponent() - scaling.format().bias())
                  + random.nextInt(-2, 3);
          default -> random.nextInt(Math.getExponent(from.step(0)), from.greatestExponent() + 1);
        };
    double scale = Math.scalb(1.0, top - to.greatestExponent());
    double turn = random.nextBoolean() ? to.largest() * scale : Math.scalb(1.0, top);
    return withOne(
        of(
            () -> {
              double size = samples.awkwardSize(random) * scale;
              return samples.near(size < turn ? size : size / 2, random);
            }),
        samples.near(turn, random));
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
