package org.dithergen.run;

import java.util.Iterator;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Scoreboard;

/** What computes a design's results: a simulator, checked against the model, or the model alone. */
public enum Engine implements Runner {
  VERILATOR,
  ICARUS,
  BUILTIN,
  MODEL;

  /** Takes an operation's outputs, with the model that has just answered it. */
  public interface Sink {
    void accept(Operation operation, long[] outputs, Behaviour.Reference model);
  }

  /**
   * Runs operations from a reset on, hands over each one's outputs in order, and returns its own
   * name.
   */
  public String play(Design design, Iterator<Operation> operations, Consumer<long[]> outputs) {
    return play(design, operations, (operation, words, model) -> outputs.accept(words));
  }

  @Override
  public String play(Design design, Iterator<Operation> operations, Sink sink) {
    return play(DesignUnderTest.of(design), operations, sink);
  }

  private String play(DesignUnderTest dut, Iterator<Operation> operations, Sink sink) {
    Design design = dut.design();
    requireGenerators(design);
    // Looking for the first operation reports bad input at the start before anything is built.
    if (this == MODEL || !operations.hasNext()) {
      Player.ofModel(design, design.randomBits().supply()).play(operations, sink);
      return "the golden model";
    }
    try (Scoreboard scoreboard = Scoreboard.open(dut, simulator())) {
      scoreboard.playAll(
          operations,
          checked -> sink.accept(checked.operation, checked.outputs, scoreboard.model()));
      scoreboard.finish();
      return scoreboard.simulator();
    }
  }

  /** With a folder's Verilog in place of its design's own. */
  public Runner on(DesignUnderTest stored) {
    return (design, operations, sink) -> play(stored, operations, sink);
  }

  /** What a study's figures come from, for its report. */
  public String source() {
    return this == MODEL ? "the bit-exact model" : "RTL under Verilator, checked against the model";
  }

  public Simulator simulator() {
    return Simulator.valueOf(name());
  }

  /** Refuses a design that takes its random bits from a port. */
  public static void requireGenerators(Design design) {
    if (design.hasEntropyPort()) {
      throw new SpecException(
          "nothing would feed the entropy port here; drop --entropy port and choose a --seed");
    }
  }
}
