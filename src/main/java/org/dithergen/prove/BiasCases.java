package org.dithergen.prove;

import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verify.DesignUnderTest;

/**
 * The operations whose bias is found exactly.
 *
 * @param period how often each is repeated, so that it meets every place in a block
 * @param scope which operands they are, if they are not all
 */
record BiasCases(List<Operation> operations, long period, String scope) {
  private static final double MOST_CYCLES = 1 << 28;
  private static final int MOST_SUMS = 1 << 20;

  /** What is spent on a choice of operands, where all of them would cost too much. */
  private static final double CHOICE_CYCLES = 1 << 24;

  private static final int FEWEST_CHOSEN = 8;
  private static final int MOST_CHOSEN = 4096;

  /** Given the bits of the entropy port. */
  static BiasCases of(DesignUnderTest dut, int bits) {
    double perCase = Math.scalb((double) dut.interval(), bits);
    Optional<Conversion> floats = dut.design().behaviour().asConversion();
    if (floats.isPresent()) {
      return of(floats.get(), perCase, bits);
    }
    Calculation block = dut.design().calculation("--bias");
    double cases = block.space() * block.period();
    if (cases > MOST_SUMS || cases * perCase > MOST_CYCLES) {
      throw new SpecException(
          "--bias may run 2^28 cycles on 2^20 operand sets, and this needs 2^%s operand sets times 2^%s entropy words; lower --width or -N"
              .formatted(Spelling.number(Math.log(cases) / Math.log(2), 3), bits));
    }
    return new BiasCases(
        LongStream.range(0, (long) block.space())
            .mapToObj(i -> block.operation(block.numbered(i), true))
            .toList(),
        block.period(),
        "");
  }

  private static BiasCases of(Conversion block, double perCase, int bits) {
    long period = block.period();
    double room = Math.min(MOST_SUMS, MOST_CYCLES / perCase) / period;
    if (room < FEWEST_CHOSEN) {
      throw new SpecException(
          "--bias may run 2^28 cycles, and each operation here needs %s places times 2^%s entropy words; lower --random-bits, -N or --lanes"
              .formatted(period, bits));
    }
    long count =
        (long)
            Math.max(
                FEWEST_CHOSEN,
                Math.min(Math.min(room, MOST_CHOSEN), CHOICE_CYCLES / perCase / period));
    SplittableRandom random = new SplittableRandom(1);
    if (block.space() <= room) {
      return new BiasCases(
          Stream.generate(block.stimulus(random, (long) block.space()))
              .limit((long) block.space())
              .toList(),
          period,
          "");
    }
    return new BiasCases(
        Stream.generate(() -> block.typical(random)).limit(count).toList(),
        period,
        ", for %s samples from all over the range".formatted(count * block.size()));
  }
}
