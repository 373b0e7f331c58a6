package org.dithergen.prove;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;

/**
 * The operations whose bias is found exactly.
 *
 * @param period how often each is repeated, so that it meets every place in a draw group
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
    Calculation block = dut.design().calculation("--bias");
    long period = block.period();
    double room = Math.min(MOST_SUMS, MOST_CYCLES / perCase) / period;
    if (room < Math.min(block.space(), FEWEST_CHOSEN)) {
      throw new SpecException(
          "--bias may run 2^28 cycles, and each operation here needs %s cycle(s) times 2^%s entropy words; lower %s"
              .formatted(
                  period * dut.interval(),
                  bits,
                  Stream.of(
                          Parameters.WIDTH,
                          Parameters.RANDOM_BITS,
                          Parameters.LENGTH,
                          Parameters.LANES)
                      .filter(dut.design().block().parameters()::contains)
                      .map(Parameter::option)
                      .collect(joining(" or "))));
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
        ", for %s %s".formatted(count, block.describeTypical()));
  }
}
