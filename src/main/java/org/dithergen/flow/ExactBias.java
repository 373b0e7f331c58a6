package org.dithergen.flow;

import static java.util.stream.Collectors.joining;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.NumberFormat;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Scoreboard;

/**
 * The largest bias over all operands, from running every operand with every entropy word on the
 * RTL.
 *
 * <p>A word is held for a whole operation. Where a scheme draws anew in each slot, this leaves each
 * pulse's chance as it is, and so the mean count too.
 *
 * @param operands where the bias is largest
 * @param runs how many operations were simulated
 */
public record ExactBias(double bias, String operands, long runs, String simulator) {
  private static final double MOST_CYCLES = 1 << 28;
  private static final int MOST_SUMS = 1 << 20;

  /** The design must have an entropy port. */
  public static ExactBias of(DesignUnderTest dut, Simulator simulator) {
    Design design = dut.design();
    Calculation block = requireSuitable(design);
    Optional<Port> port = design.entropyPort();
    if (port.isEmpty() && !design.blueprint().draws().isEmpty()) {
      throw new SpecException(
          "--bias enumerates the entropy port; generate the design with --entropy port");
    }
    int bits = design.blueprint().draws().stream().mapToInt(Blueprint.Draw::bits).sum();
    double cases = block.space() * block.period();
    if (cases > MOST_SUMS || Math.scalb(cases, bits) * dut.interval() > MOST_CYCLES) {
      throw new SpecException(
          "--bias may run 2^28 cycles on 2^20 operand sets, and this needs %s operand sets times 2^%s entropy words; lower --width or -N"
              .formatted(Spelling.number(cases, 7), bits));
    }
    List<Operation> operations =
        LongStream.range(0, (long) cases)
            .mapToObj(i -> block.operation(block.numbered(i / block.period()), true))
            .toList();
    List<double[]> exact =
        operations.stream().map(operation -> block.exactValues(operation.input(0))).toList();
    NumberFormat format = block.result();
    double[][] sums = new double[operations.size()][exact.get(0).length];
    AtomicLong seen = new AtomicLong();
    Consumer<Scoreboard.Checked> add =
        checked -> {
          int index = (int) (seen.getAndIncrement() % sums.length);
          long[] results = block.results(checked.outputs);
          Arrays.setAll(
              sums[index],
              i -> sums[index][i] + format.codeInSteps(results[i], exact.get(index)[i]));
        };
    try (Scoreboard scoreboard = new Scoreboard(dut, dut.testbench(simulator, 1), 1)) {
      for (long word = 0; word < 1L << bits; word++) {
        if (port.isPresent()) {
          scoreboard.holdEntropy(BigInteger.valueOf(word));
        }
        scoreboard.playAll(operations.iterator(), add);
      }
      scoreboard.finish();
      ExactBias worst = new ExactBias(0, "", seen.get(), scoreboard.simulator());
      for (int index = 0; index < sums.length; index++) {
        long[] codes = operations.get(index).input(0);
        double[] steps = block.exactSteps(codes);
        for (int i = 0; i < steps.length; i++) {
          double bias = Math.scalb(sums[index][i], -bits) - steps[i];
          if (Math.abs(bias) > Math.abs(worst.bias)) {
            String where =
                IntStream.range(0, codes.length)
                    .mapToObj(j -> block.operands().get(j).port() + " = " + codes[j])
                    .collect(joining(", "));
            worst = new ExactBias(bias, where, worst.runs, worst.simulator);
          }
        }
      }
      return worst;
    }
  }

  /** Refuses a design whose bias no entropy port would show. */
  public static Calculation requireSuitable(Design design) {
    Calculation block = design.calculation("--bias");
    if (design.biasObstacle().isPresent()) {
      throw new SpecException(design.biasObstacle().get());
    }
    return block;
  }
}
