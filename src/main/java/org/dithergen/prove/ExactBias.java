package org.dithergen.prove;

import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Scoreboard;

/**
 * The largest bias over all operands, from running every operand with every entropy word on the
 * RTL. Where a block has too many operands, some are chosen.
 *
 * <p>A word is held for a whole operation. Where a scheme draws anew in each slot, this leaves each
 * pulse's chance as it is, and so the mean count too.
 *
 * @param operands where the bias is largest
 * @param runs how many operations were simulated
 * @param scope which operands were chosen; empty if all were run
 */
public record ExactBias(double bias, String operands, long runs, String simulator, String scope) {

  /** The design must have an entropy port. */
  public static ExactBias of(DesignUnderTest dut, Simulator simulator) {
    Design design = dut.design();
    requireSuitable(design);
    Optional<Port> port = design.entropyPort();
    if (port.isEmpty() && !design.blueprint().draws().isEmpty()) {
      throw new SpecException(
          "--bias enumerates the entropy port; generate the design with --entropy port");
    }
    int bits = design.blueprint().draws().stream().mapToInt(Blueprint.Draw::bits).sum();
    BiasCases cases = BiasCases.of(dut, bits);
    int places = design.calculation("--bias").beats() * design.protocol().output().fields().size();
    List<Sums> sums =
        cases.operations().stream()
            .flatMap(
                operation ->
                    Stream.generate(() -> new Sums(operation, places)).limit(cases.period()))
            .toList();
    List<Operation> operations = sums.stream().map(each -> each.operation).toList();
    AtomicLong seen = new AtomicLong();
    try (Scoreboard scoreboard = new Scoreboard(dut, dut.rtl().testbench(simulator, 1), 1)) {
      Consumer<Scoreboard.Checked> add =
          checked ->
              sums.get((int) (seen.getAndIncrement() % sums.size()))
                  .add(scoreboard.model(), checked.outputs);
      for (long word = 0; word < 1L << bits; word++) {
        if (port.isPresent()) {
          scoreboard.holdEntropy(BigInteger.valueOf(word));
        }
        scoreboard.playAll(operations.iterator(), add);
      }
      scoreboard.finish();
      Sums worst =
          Collections.max(sums, Comparator.comparingDouble(each -> Math.abs(each.worstBias(bits))));
      return new ExactBias(
          worst.worstBias(bits),
          design.protocol().inputs().get(0).describe(worst.operation.input(0)),
          seen.get(),
          scoreboard.simulator(),
          cases.scope());
    }
  }

  /** Refuses a design whose bias no entropy port would show. */
  public static void requireSuitable(Design design) {
    design.calculation("--bias");
    if (design.biasObstacle().isPresent()) {
      throw new SpecException(design.biasObstacle().get());
    }
  }

  /** The sum of each of an operation's results. Those are whole numbers, so it is exact. */
  private static final class Sums {
    final Operation operation;
    private final double[] totals;
    private final double[] exacts;

    Sums(Operation operation, int outputs) {
      this.operation = operation;
      totals = new double[outputs];
      exacts = new double[outputs];
    }

    void add(Behaviour.Reference model, long[] outputs) {
      model.compare(
          operation,
          outputs,
          (place, result, exact) -> {
            totals[place] += result;
            exacts[place] = exact;
          });
    }

    double worstBias(int bits) {
      return IntStream.range(0, totals.length)
          .mapToDouble(i -> Math.scalb(totals[i], -bits) - exacts[i])
          .reduce(0, (a, b) -> Double.isNaN(b) || Math.abs(b) > Math.abs(a) ? b : a);
    }
  }
}
