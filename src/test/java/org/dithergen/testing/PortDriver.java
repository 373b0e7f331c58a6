package org.dithergen.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.dithergen.catalog.Design;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;

/** Moves beats through a design's own ports on the built-in simulator, with no model beside it. */
public final class PortDriver implements AutoCloseable {
  private static final int PATIENCE = 5000;

  private final Design design;
  private final Simulation simulation;
  private final Cycles cycle;
  private final List<long[]> results = new ArrayList<>();

  public PortDriver(String line) {
    this(Designs.of(line));
  }

  public PortDriver(Design design) {
    this.design = design;
    simulation = Testbench.of(design.module()).simulator(Simulator.BUILTIN).start();
    cycle = simulation.cycles(1);
    design.output().ready().ifPresent(ready -> cycle.port(ready.name()).set(0, 1));
  }

  /** Offers a beat on the first stream until it is taken. */
  public PortDriver send(long... values) {
    send(design.inputs().get(0), values);
    return this;
  }

  /** Puts this value on the entropy port from now on. */
  public void entropy(BigInteger value) {
    cycle.port(design.entropyPort().orElseThrow().name()).set(0, value);
  }

  /** Offers a seed, and returns after how many cycles it was taken. */
  public int seed(long value) {
    return send(design.seedStream().orElseThrow(), value);
  }

  /** Offers a beat until it is taken, and returns how many cycles that took. */
  public int send(Channel stream, long... values) {
    for (int index = 0; index < values.length; index++) {
      Port port = stream.data().get(index);
      cycle.port(port.name()).set(0, port.shape().wrap(BigInteger.valueOf(values[index])));
    }
    cycle.port(stream.valid().name()).set(0, 1);
    int cycles = 0;
    do {
      step();
      assertThat(++cycles).as("cycles that %s waits", stream.name()).isLessThan(PATIENCE);
    } while (cycle.port(stream.ready().orElseThrow().name()).get(0) == 0);
    cycle.port(stream.valid().name()).set(0, 0);
    return cycles;
  }

  /** Waits until all is out, and returns the beats that have left since the last call. */
  public List<long[]> drain() {
    for (int left = design.blueprint().latency() + 3 * design.blueprint().interval();
        left > 0;
        left--) {
      step();
    }
    List<long[]> taken = List.copyOf(results);
    results.clear();
    return taken;
  }

  /** The same, of one of the output's ports. */
  public long[] drain(int port) {
    return drain().stream().mapToLong(beat -> beat[port]).toArray();
  }

  private void step() {
    simulation.run(cycle);
    if (cycle.port(design.output().valid().name()).get(0) == 1) {
      results.add(
          design.output().data().stream()
              .mapToLong(port -> cycle.port(port.name()).getBig(0).longValue())
              .toArray());
    }
  }

  @Override
  public void close() {
    simulation.close();
  }
}
