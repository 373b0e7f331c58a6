package org.dithergen.study;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.builtin.FaultyStepper;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Outcome;
import org.dithergen.verify.DesignUnderTest;

/**
 * Repeats operations of a design with bits flipped. Each try starts from the state that no flip has
 * touched.
 */
final class FaultTrials implements AutoCloseable {
  private final DesignUnderTest dut;
  private final Design design;
  private final Simulation simulation;
  private final Behaviour.Reference model;
  private final Stimulus stimulus;
  private final double step;
  private final List<FaultyStepper> started = new ArrayList<>();

  /** Those up to one that has results. */
  private final List<Operation> operations = new ArrayList<>();

  private long[] right = {};

  FaultTrials(Design design, Predicate<String> isWire, int count) {
    this.design = design;
    dut = DesignUnderTest.of(design);
    simulation =
        dut.rtl()
            .testbench(Simulator.BUILTIN, 1)
            .stepper(
                setup -> {
                  started.add(new FaultyStepper(setup, isWire));
                  return started.get(0);
                })
            .start();
    model = design.reference();
    stimulus = design.behaviour().typicalRun(new SplittableRandom(1), count);
    step = design.protocol().output().fields().get(0).format().step(0);
  }

  FaultyStepper stepper() {
    return started.get(0);
  }

  /** Moves on to the next results, and returns the cycles that they take. */
  int next() {
    if (!operations.isEmpty()) {
      play();
    }
    operations.clear();
    do {
      operations.add(stimulus.get());
      right = model.answer(last());
    } while (last().outputBeats() == 0);
    AtomicInteger cycles = new AtomicInteger();
    Optional<long[]> clean =
        stepper()
            .trying(
                () -> {
                  cycles.incrementAndGet();
                  return List.of();
                },
                this::play);
    if (!Arrays.equals(clean.orElse(null), right)) {
      throw new IllegalStateException(
          design.name() + " and its model disagree with no bit flipped");
    }
    return cycles.get();
  }

  private Operation last() {
    return operations.get(operations.size() - 1);
  }

  /** The errors of the results as numbers, with no flip. */
  double[] errors() {
    return errors(right);
  }

  /**
   * The same with each cycle's flips; nothing if the results do not come as the handshake demands.
   */
  Optional<double[]> errors(Supplier<List<FaultyStepper.Bit>> flips) {
    return stepper().trying(flips, this::play).map(this::errors);
  }

  private double[] errors(long[] outputs) {
    DoubleStream.Builder errors = DoubleStream.builder();
    model.compare(last(), outputs, (place, result, exact) -> errors.add((result - exact) * step));
    return errors.build().toArray();
  }

  private Optional<long[]> play() {
    List<Episode.Beats> beats = design.inputs().stream().map(Episode.Beats::new).toList();
    for (int stream = 0; stream < beats.size(); stream++) {
      for (Operation operation : operations) {
        beats.get(stream).addAll(design.portMap().input(stream, operation, 0, false));
      }
    }
    long patience = 4L * (dut.usualLatency() + dut.usualInterval());
    simulation
        .session()
        .submit(
            new Episode(
                beats,
                List.of(last().outputBeats()),
                false,
                Map.of(),
                Episode.Stalls.NONE,
                patience,
                0,
                0));
    Outcome outcome = simulation.session().collect();
    if (outcome.ending() != Outcome.Ending.COMPLETE) {
      return Optional.empty();
    }
    List<Port> ports = design.output().data();
    long[] outputs = new long[right.length];
    Arrays.setAll(
        outputs,
        place ->
            ports
                .get(place % ports.size())
                .shape()
                .wrap(
                    BigInteger.valueOf(
                        outcome.outputs().get(0).word(place / ports.size(), place % ports.size())))
                .longValue());
    return Optional.of(outputs);
  }

  @Override
  public void close() {
    simulation.close();
  }
}
