package org.dithergen.sim.builtin;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Port;
import org.dithergen.sim.MismatchError;
import org.dithergen.sim.driver.Pins;
import org.dithergen.sim.driver.ResetLevel;
import org.dithergen.sim.driver.Setup;
import org.dithergen.sim.driver.SetupException;
import org.dithergen.sim.driver.Stepper;
import org.dithergen.support.SplitMix;
import org.jspecify.annotations.Nullable;

/** Simulates the netlist itself, with registers and RAM that power up at random. */
public final class BuiltinStepper implements Stepper {
  private final FlatNetlist netlist;
  private final Evaluator values;
  private final Pins pins;
  private final int[] portNodes;
  private final boolean asynchronous;
  private final Random powerUp;
  private final List<Map<Long, BigInteger>> rams = new ArrayList<>();
  private final int[] clocked;
  private final long[] nextNarrow;
  private final BigInteger[] nextWide;
  private final @Nullable VcdWriter waveform;
  private long cycle;
  private final Set<Check> covered = new HashSet<>();

  public BuiltinStepper(Setup setup) throws IOException {
    this(setup, flattened(setup));
  }

  private static FlatNetlist flattened(Setup setup) {
    if (setup.sources().isPresent() || setup.module().containsOutsideVerilog()) {
      throw new SetupException(
          "the built-in simulator cannot read Verilog, such as a folder's; choose the simulator verilator or icarus");
    }
    return new FlatNetlist(setup.module(), setup.parameters());
  }

  /** Given the module's netlist, which may have been changed. */
  BuiltinStepper(Setup setup, FlatNetlist netlist) throws IOException {
    this.netlist = netlist;
    values = new Evaluator(netlist.nodes);
    pins = new Pins(setup.module().ports());
    portNodes =
        pins.ports.stream().mapToInt(p -> requireNonNull(netlist.ports.get(p.name()))).toArray();
    asynchronous = setup.reset().isAsynchronous();
    powerUp = new Random(SplitMix.mix(setup.seed()));
    netlist.memories.forEach(memory -> rams.add(new HashMap<>()));
    clocked =
        IntStream.range(0, netlist.nodes.size())
            .filter(id -> netlist.nodes.get(id) instanceof Node.Clocked)
            .toArray();
    nextNarrow = new long[clocked.length];
    nextWide = new BigInteger[clocked.length];
    for (int id : clocked) {
      values.set(id, new BigInteger(netlist.nodes.get(id).width(), powerUp));
    }
    waveform =
        setup.waveform().isPresent()
            ? new VcdWriter(setup.waveform().get(), setup, netlist, values)
            : null;
  }

  @Override
  public String description() {
    return "the built-in simulator";
  }

  @Override
  public void step(long[] words, ResetLevel level, boolean dump, BitSet unknown) {
    boolean reset = level == ResetLevel.HELD;
    boolean pulsed = level == ResetLevel.PULSED;
    VcdWriter vcd = dump ? waveform : null;
    exchange(words, true);
    values.settle();
    if (vcd != null && pulsed) {
      vcd.sample(10 * cycle, false, false);
    }
    if ((reset || pulsed) && asynchronous) {
      for (int id : clocked) {
        if (netlist.nodes.get(id) instanceof Node.Register r && r.reset() != Node.NONE) {
          values.set(id, values.get(r.reset()));
        }
      }
      values.settle();
    }
    exchange(words, false);
    if (vcd != null && pulsed) {
      vcd.sample(10 * cycle + 1, false, true);
    }
    if (vcd != null) {
      vcd.sample(10 * cycle + (pulsed ? 3 : 0), false, reset);
    }
    if (!reset) {
      netlist.checks.forEach(this::judge);
    }
    clock(reset);
    if (vcd != null) {
      values.settle();
      vcd.sample(10 * cycle + 5, true, reset);
    }
    cycle++;
  }

  private void judge(FlatNetlist.Watched watched) {
    boolean high = values.getLong(watched.node()) != 0;
    if (watched.check().kind() != Check.Kind.COVER && !high) {
      throw MismatchError.of(watched.check(), String.join(".", watched.path()), cycle);
    } else if (watched.check().kind() == Check.Kind.COVER && high) {
      covered.add(watched.check());
    }
  }

  @Override
  public Set<Check> covered() {
    return covered;
  }

  private void exchange(long[] words, boolean inputs) {
    for (int index = 0; index < portNodes.length; index++) {
      Port port = pins.ports.get(index);
      int id = portNodes[index];
      int offset = pins.offset(index);
      if (port.isInput() != inputs) {
        continue;
      }
      if (inputs && values.fits(id)) {
        values.setLong(id, words[offset]);
      } else if (inputs) {
        values.set(id, Pins.read(port, words, offset));
      } else if (values.fits(id)) {
        words[offset] = values.getLong(id);
      } else {
        Pins.write(port, values.get(id), words, offset);
      }
    }
  }

  private void clock(boolean reset) {
    for (int index = 0; index < clocked.length; index++) {
      sample(index, reset);
    }
    for (int memory = 0; memory < rams.size(); memory++) {
      List<Integer> write = netlist.memories.get(memory).write();
      if (!write.isEmpty() && values.getLong(write.get(0)) != 0) {
        rams.get(memory).put(values.getLong(write.get(1)), values.get(write.get(2)));
      }
    }
    for (int index = 0; index < clocked.length; index++) {
      if (values.fits(clocked[index])) {
        values.setLong(clocked[index], nextNarrow[index]);
      } else {
        values.set(clocked[index], nextWide[index]);
      }
    }
  }

  /** Works out a clocked node's next value, without yet showing it to the others. */
  private void sample(int index, boolean reset) {
    int source = clocked[index];
    Node node = netlist.nodes.get(source);
    if (node instanceof Node.Register register) {
      if (reset && register.reset() != Node.NONE) {
        source = register.reset();
      } else if (values.getLong(register.enable()) != 0) {
        source = register.next();
      }
    } else if (node instanceof Node.MemoryRead read && values.getLong(read.enable()) != 0) {
      nextWide[index] = word(read.memory(), values.getLong(read.address()));
      nextNarrow[index] = nextWide[index].longValue();
      return;
    }
    if (values.fits(source)) {
      nextNarrow[index] = values.getLong(source);
    } else {
      nextWide[index] = values.get(source);
    }
  }

  private BigInteger word(int memory, long address) {
    Netlist.Storage storage = netlist.memories.get(memory);
    if (storage.contents().isEmpty()) {
      return rams.get(memory)
          .computeIfAbsent(address, a -> new BigInteger(storage.width(), powerUp));
    }
    return address < storage.depth() ? storage.contents().get((int) address) : BigInteger.ZERO;
  }

  /** Inverts one bit of a register, or of an input that is no port. */
  void flip(int node, int bit) {
    values.set(node, values.get(node).flipBit(bit));
  }

  /** Returns what puts every register and RAM back as it is now. */
  Runnable saved() {
    List<BigInteger> registers = Arrays.stream(clocked).mapToObj(values::get).toList();
    List<Map<Long, BigInteger>> words = rams.stream().map(Map::copyOf).toList();
    return () -> {
      IntStream.range(0, clocked.length)
          .forEach(index -> values.set(clocked[index], registers.get(index)));
      IntStream.range(0, rams.size())
          .forEach(index -> rams.set(index, new HashMap<>(words.get(index))));
    };
  }

  @Override
  public String log() {
    return "";
  }

  @Override
  public void close() {
    if (waveform != null) {
      waveform.close();
    }
  }
}
