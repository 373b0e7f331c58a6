package org.dithergen.synth.energy;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.sim.driver.Pins;
import org.dithergen.sim.driver.ResetLevel;
import org.dithergen.sim.driver.Setup;
import org.dithergen.sim.driver.Stepper;
import org.dithergen.spec.SpecException;

/**
 * Simulates a netlist of cells with no delays, and adds up what each edge at a pin costs. The
 * inputs change together with the outputs of the flip-flops, so each gate settles once in a cycle.
 * Cycles of a reset cost nothing, and a stream's data stays as it is while no beat is on offer.
 */
public final class GateStepper implements Stepper {
  private final GateNetlist netlist;
  private final Pins pins;
  private final List<int[]> ports;
  private final int[] resetNet;
  private final boolean activeLow;
  private final boolean[] values;
  private final EdgeCosts[] costs;

  /** For each gate, its word with the clock low, and a bit for its clock pin if it has one. */
  private final int[] words;

  private final int[] clockPins;

  /** The gates, and apart from those the flip-flops, whose inputs have changed. */
  private final BitSet staleGates = new BitSet();

  private final BitSet staleFlops = new BitSet();

  /** For each flip-flop, and for all, what a clock cycle costs while its pins stay as they are. */
  private final double[] resting;

  private final double leakage;
  private double allResting;
  private final List<Channel> channels;
  private final long[] beats;

  /** For each port, the place of its stream's valid, or -1. */
  private final int[] valids;

  private Switching untilLastBeat = new Switching(0, 0, 0, 0, 0, 0);
  private boolean counts;
  private long cycles;
  private double clock;
  private double idleClock;
  private double charge;
  private double internal;

  /** The flip-flops start at random. */
  public GateStepper(GateNetlist netlist, Setup setup) {
    this.netlist = netlist;
    Module top = setup.module();
    pins = new Pins(top.ports());
    ports = top.ports().stream().map(port -> nets(port.name())).toList();
    resetNet = top.isResettable() ? nets(setup.reset().port(top)) : new int[0];
    activeLow = setup.reset().isActiveLow();
    channels = top.channels();
    beats = new long[channels.size()];
    valids = new int[ports.size()];
    Arrays.fill(valids, -1);
    for (Channel channel : channels) {
      channel
          .data()
          .forEach(port -> valids[pins.ports.indexOf(port)] = pins.ports.indexOf(channel.valid()));
    }
    values = new boolean[netlist.nets];
    values[GateNetlist.HIGH] = true;
    leakage = netlist.leakage();
    int count = netlist.gates.size();
    costs = EdgeCosts.ofAll(netlist);
    words = new int[count];
    clockPins = new int[count];
    resting = new double[count];
    int clockNet = top.isClocked() ? nets(top.clocking().clock())[0] : -1;
    Random random = new Random(setup.seed());
    for (int place = 0; place < count; place++) {
      GateNetlist.Gate gate = netlist.gates.get(place);
      int pin = ArrayUtils.indexOf(gate.inputs(), clockNet);
      clockPins[place] = pin < 0 ? 0 : 1 << pin;
      int rising = clockPins[place];
      if (!gate.cell()
          .storage
          .map(flop -> flop.clock().test(rising) && !flop.clock().test(0))
          .orElse(pin < 0)) {
        throw new SpecException(
            "the netlist has a gated, inverted or second clock, so its energy cannot be measured");
      }
      show(place, gate.cell().word(0, random.nextBoolean()));
      (pin < 0 ? staleGates : staleFlops).set(place);
    }
  }

  private int[] nets(String port) {
    return Objects.requireNonNull(netlist.ports.get(port));
  }

  @Override
  public String description() {
    return "the mapped netlist";
  }

  @Override
  public void step(long[] given, ResetLevel reset, boolean dump, BitSet unknown) {
    counts = reset == ResetLevel.IDLE;
    for (int net : resetNet) {
      set(net, (reset == ResetLevel.HELD) != activeLow);
    }
    exchange(given, true);
    for (int place = staleGates.nextSetBit(0);
        place >= 0;
        place = staleGates.nextSetBit(place + 1)) {
      change(place, netlist.gates.get(place).cell().word(inputs(place), false));
    }
    staleGates.clear();
    exchange(given, false);
    boolean moves = channels.isEmpty();
    for (int index = 0; counts && index < beats.length; index++) {
      Channel channel = channels.get(index);
      if (isHigh(channel.valid()) && channel.ready().map(this::isHigh).orElse(true)) {
        beats[index]++;
        moves = true;
      }
    }
    tick();
    if (moves) {
      double unit = netlist.library.picojoules;
      untilLastBeat =
          new Switching(
              cycles, clock * unit, idleClock * unit, charge * unit, internal * unit, leakage);
    }
  }

  private boolean isHigh(Port port) {
    return values[nets(port.name())[0]];
  }

  private void exchange(long[] given, boolean inputs) {
    for (int index = 0; index < ports.size(); index++) {
      int[] nets = ports.get(index);
      boolean rests = inputs && valids[index] >= 0 && given[pins.offset(valids[index])] == 0;
      for (int bit = 0;
          !rests && pins.ports.get(index).isInput() == inputs && bit < nets.length;
          bit++) {
        int word = pins.offset(index) + bit / Long.SIZE;
        long mask = 1L << (bit % Long.SIZE);
        if (inputs) {
          set(nets[bit], (given[word] & mask) != 0);
        } else {
          given[word] = values[nets[bit]] ? given[word] | mask : given[word] & ~mask;
        }
      }
    }
  }

  /** Every flip-flop sees its inputs before any shows its new state. */
  private void tick() {
    int[] flops = staleFlops.stream().toArray();
    staleFlops.clear();
    for (int place : flops) {
      Cell cell = netlist.gates.get(place).cell();
      change(place, words[place] >> cell.inputs << cell.inputs | inputs(place));
      EdgeCosts.Cost rise = costs[place].of(words[place], words[place] | clockPins[place]);
      EdgeCosts.Cost fall = costs[place].of(words[place] | clockPins[place], words[place]);
      double cost = rise.charge() + rise.internal() + fall.charge() + fall.internal();
      allResting += cost - resting[place];
      resting[place] = cost;
    }
    double unchanged = allResting;
    for (int place : flops) {
      Cell cell = netlist.gates.get(place).cell();
      Cell.Storage flop = cell.storage.orElseThrow();
      int word = words[place];
      boolean next =
          !flop.clear().test(word) && (flop.preset().test(word) || flop.next().test(word));
      if (next != cell.state(word)) {
        int after = cell.word(word & ((1 << cell.inputs) - 1), next);
        int high = clockPins[place];
        internal +=
            counts
                ? costs[place].of(word, after | high).internal()
                    - costs[place].of(word, word | high).internal()
                : 0;
        unchanged -= resting[place];
        show(place, after);
        staleFlops.set(place);
      }
    }
    if (counts) {
      cycles++;
      clock += allResting;
      idleClock += unchanged;
    }
  }

  private int inputs(int place) {
    GateNetlist.Gate gate = netlist.gates.get(place);
    int word = 0;
    for (int pin = 0; pin < gate.cell().inputs; pin++) {
      word |= values[gate.nets()[pin]] ? 1 << pin : 0;
    }
    return word;
  }

  private void change(int place, int word) {
    if (counts && word != words[place]) {
      EdgeCosts.Cost cost = costs[place].of(words[place], word);
      charge += cost.charge();
      internal += cost.internal();
    }
    show(place, word);
  }

  private void show(int place, int word) {
    words[place] = word;
    GateNetlist.Gate gate = netlist.gates.get(place);
    for (int pin = gate.cell().inputs; pin < gate.nets().length; pin++) {
      set(gate.nets()[pin], (word >> pin & 1) != 0);
    }
  }

  private void set(int net, boolean value) {
    if (values[net] != value) {
      values[net] = value;
      for (int reader : netlist.readers[net]) {
        (clockPins[reader] == 0 ? staleGates : staleFlops).set(reader);
      }
    }
  }

  /** What it has taken up to the last beat on any stream, or in all cycles if it has none. */
  public Switching switching() {
    return untilLastBeat;
  }

  /** How many have moved on a stream. */
  public long beats(Channel channel) {
    return beats[channels.indexOf(channel)];
  }

  @Override
  public Set<Check> covered() {
    return Set.of();
  }

  @Override
  public String log() {
    return "";
  }

  @Override
  public void close() {}
}
