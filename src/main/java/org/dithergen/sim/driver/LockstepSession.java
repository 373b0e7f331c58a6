package org.dithergen.sim.driver;

import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Deque;
import java.util.Set;
import java.util.function.ObjIntConsumer;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Port;
import org.dithergen.support.SplitMix;

/** Runs batches and episodes on a simulator that Java steps cycle by cycle. */
public final class LockstepSession implements Session {
  final Pins pins;
  final Wiring wiring;
  final long[] values;
  final long seed;

  private final Stepper stepper;
  private final Setup setup;
  private final Deque<Outcome> outcomes = new ArrayDeque<>();
  private final BitSet unknown = new BitSet();
  private long randomState;
  private long cycle;
  private long pulses;

  public LockstepSession(Setup setup, Stepper stepper) {
    this.setup = setup;
    this.stepper = stepper;
    this.pins = new Pins(setup.module().ports());
    this.wiring = new Wiring(setup.module());
    this.values = new long[pins.totalWords];
    this.seed = setup.seed();
    this.randomState = ~seed;
  }

  /** The number of the coming cycle. */
  long cycle() {
    return cycle;
  }

  long random() {
    randomState += SplitMix.GAMMA;
    return SplitMix.mix(randomState);
  }

  void scramble(Port port, int offset) {
    for (int word = 0; word < Pins.words(port); word++) {
      values[offset + word] = random() & Pins.mask(port.width(), word);
    }
  }

  /** Runs a cycle, and returns the ports that hold X or Z where they may not. */
  BitSet step(boolean reset) {
    unknown.clear();
    ResetLevel level = reset ? ResetLevel.HELD : pulses > 0 ? ResetLevel.PULSED : ResetLevel.IDLE;
    pulses = Math.max(0, pulses - 1);
    stepper.step(values, level, setup.dumps(cycle++), unknown);
    for (Channel channel : wiring.outputs) {
      if (!unknown.isEmpty()
          && channel.idleUnknown()
          && values[pins.offset(channel.valid())] == 0) {
        channel.data().forEach(port -> unknown.clear(pins.ports.indexOf(port)));
      }
    }
    return unknown;
  }

  @Override
  public String description() {
    return stepper.description();
  }

  @Override
  public void reset() {
    pins.ports.stream().filter(Port::isInput).forEach(port -> scramble(port, pins.offset(port)));
    step(true);
  }

  @Override
  public InReset watchedReset() {
    reset();
    return new InReset(
        cycle - 1,
        wiring.handshakesOut.stream()
            .filter(port -> values[pins.offset(port)] != 0 || unknown.get(pins.ports.indexOf(port)))
            .toList());
  }

  @Override
  public void pulseReset(long cycles) {
    pulses = cycles;
  }

  @Override
  public void run(PortRows inputs, PortRows outputs, ObjIntConsumer<Port> onUnknown) {
    for (int row = 0; row < inputs.count; row++) {
      copy(inputs, row, true);
      for (int index : step(false).stream().toArray()) {
        onUnknown.accept(pins.ports.get(index), row);
      }
      copy(outputs, row, false);
    }
  }

  private void copy(PortRows rows, int row, boolean inputs) {
    for (int index = 0; index < pins.ports.size(); index++) {
      Port port = pins.ports.get(index);
      for (int word = 0; port.isInput() == inputs && word < Pins.words(port); word++) {
        if (inputs) {
          values[pins.offset(index) + word] = rows.column(port).word(row, word);
        } else {
          rows.column(port).setWord(row, word, values[pins.offset(index) + word]);
        }
      }
    }
  }

  @Override
  public void submit(Episode episode) {
    outcomes.addLast(new EpisodeRun(this, episode).run());
  }

  @Override
  public Outcome collect() {
    return outcomes.removeFirst();
  }

  @Override
  public Set<Check> covered() {
    return stepper.covered();
  }

  @Override
  public String log() {
    return stepper.log();
  }

  @Override
  public void close() {
    stepper.close();
  }
}
