package org.dithergen.catalog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.NumberFormat;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.RandomBits;
import org.junit.jupiter.api.Test;

/**
 * A number format can be a floating-point one: stimulus and errors then follow its uneven steps.
 */
class FloatingFormatTest {
  /** No sign and no specials: three exponent bits with a bias of 3, subnormals, and a mantissa. */
  private record Minifloat(int mantissaBits) implements NumberFormat {
    private static final int LEAST_EXPONENT = -2;

    @Override
    public long smallestCode() {
      return 0;
    }

    @Override
    public long largestCode() {
      return (8L << mantissaBits) - 1;
    }

    @Override
    public double decode(long code) {
      int shift = (int) Math.max(0, (code >> mantissaBits) - 1);
      return Math.scalb(
          (double) (code - ((long) shift << mantissaBits)), shift + LEAST_EXPONENT - mantissaBits);
    }

    @Override
    public long encode(double value) {
      long shift = Math.max(LEAST_EXPONENT, Math.getExponent(value)) - LEAST_EXPONENT;
      return Math.min(largestCode(), (shift << mantissaBits) + Math.round(value / step(value)));
    }

    @Override
    public double step(double value) {
      return Math.scalb(1.0, Math.max(LEAST_EXPONENT, Math.getExponent(value)) - mantissaBits);
    }

    @Override
    public double least() {
      return 0;
    }

    @Override
    public double greatest() {
      return decode(largestCode());
    }

    @Override
    public long[] corners() {
      return LongStream.range(0, 8).map(exponent -> exponent << mantissaBits).toArray();
    }

    @Override
    public long awkward(SplittableRandom random) {
      return Math.max(0, corners()[random.nextInt(8)] - 1);
    }

    @Override
    public String describe() {
      return "e3m" + mantissaBits;
    }
  }

  private static final Minifloat FINE = new Minifloat(5);
  private static final Minifloat COARSE = new Minifloat(2);

  /** Drops three bits of the mantissa. */
  private static final Calculation TRUNCATION =
      Calculation.of(
          List.of(Field.number("x", FINE)),
          PortStream.handshake("out", Field.number("result", COARSE)),
          supply -> in -> new long[] {in[0] >> 3},
          double[]::clone);

  @Test
  void errorsAreInStepsAtEachValue() {
    Behaviour.Reference model = TRUNCATION.reference(RandomBits.USUAL.supply());
    for (long code = 0; code <= FINE.largestCode(); code++) {
      Operation operation = TRUNCATION.operation(new long[] {code}, true);
      ErrorTally error = new ErrorTally();
      model.measure(operation, model.answer(operation), error);
      boolean saturates = FINE.decode(code) > COARSE.greatest();
      assertThat(error.bias())
          .as("code %d", code)
          .isEqualTo(saturates ? 0 : -(code % 8) / 8.0, within(0.0));
      assertThat(FINE.encode(FINE.decode(code))).isEqualTo(code);
    }
  }

  @Test
  void stimulusStartsWithTheFormatsOwnCorners() {
    Supplier<Operation> stimulus = TRUNCATION.stimulus(new SplittableRandom(1), 100);
    assertThat(
            Stream.generate(stimulus).limit(8).map(operation -> FINE.decode(operation.input(0)[0])))
        .containsExactly(0.0, 0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0);
  }
}
