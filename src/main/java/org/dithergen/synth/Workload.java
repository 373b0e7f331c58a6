package org.dithergen.synth;

import java.util.Iterator;
import java.util.OptionalLong;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.run.Engine;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.ModuleUnderTest;
import org.dithergen.verify.Scoreboard;
import org.dithergen.verify.UnderTest;

/**
 * What a netlist does while its energy is measured. It runs at full rate, and its results are
 * checked.
 */
public interface Workload {
  /** Enough for a mean within a few percent, in a few seconds. */
  long USUAL_CYCLES = 10_000;

  long FEWEST_OPERATIONS = 64;

  /**
   * What was played.
   *
   * @param operations absent where the beats on a stream are to stand for them
   */
  record Played(OptionalLong operations, String source) {}

  Played play(Testbench bench);

  /** A block's typical operations, or a module's stored ones. */
  static Workload usual(UnderTest subject, OptionalLong count) {
    if (subject instanceof ModuleUnderTest module) {
      if (count.isPresent()) {
        throw new SpecException(
            "your own module plays what its package holds, or --input; drop --count");
      }
      return bench -> {
        module.playOnce(bench);
        return new Played(
            OptionalLong.empty(),
            module.golden().hasStimulus() ? "the stored stimulus" : "random inputs");
      };
    }
    DesignUnderTest dut = (DesignUnderTest) subject;
    Behaviour behaviour = dut.design().behaviour();
    long operations = count.orElse(Math.max(FEWEST_OPERATIONS, USUAL_CYCLES / dut.usualInterval()));
    if (operations < 1) {
      throw new SpecException("count must be at least 1, not " + operations);
    }
    Stimulus stimulus = behaviour.typicalRun(new SplittableRandom(1), operations);
    return of(
        dut,
        Stream.generate(stimulus).limit(operations).iterator(),
        (operation, outputs, model) -> {},
        behaviour.describeTypical());
  }

  /** Any operations of a block, given what to call them. */
  static Workload of(
      DesignUnderTest dut, Iterator<Operation> operations, Engine.Sink sink, String source) {
    return bench -> {
      AtomicLong count = new AtomicLong();
      try (Scoreboard board = new Scoreboard(dut, bench, 1)) {
        board.playAll(
            operations,
            checked -> {
              count.incrementAndGet();
              sink.accept(checked.operation, checked.outputs, board.model());
            });
        board.finish();
      }
      return new Played(OptionalLong.of(count.get()), source);
    };
  }
}
