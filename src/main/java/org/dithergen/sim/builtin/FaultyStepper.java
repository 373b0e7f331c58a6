package org.dithergen.sim.builtin;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Operator;
import org.dithergen.sim.driver.ResetLevel;
import org.dithergen.sim.driver.Setup;
import org.dithergen.sim.driver.Stepper;

/**
 * The built-in simulator, in which bits can flip. A register keeps a flipped bit until it is next
 * written, and a wire has it for one cycle.
 */
public final class FaultyStepper implements Stepper {
  /** Every bit of every register but the RAMs' words, and of the wires that were asked for. */
  public final List<Bit> registers = new ArrayList<>();

  public final List<Bit> wires = new ArrayList<>();

  private final BuiltinStepper stepper;
  private Supplier<List<Bit>> flips = List::of;

  /** One bit of the signal with this path. */
  public record Bit(String signal, int node, int place, boolean stays) {}

  /**
   * Given which paths are wires, among the registers and the outputs of the innermost instances.
   */
  public FaultyStepper(Setup setup, Predicate<String> isWire) {
    FlatNetlist netlist = new FlatNetlist(setup.module());
    Map<Integer, String> stored = new LinkedHashMap<>();
    netlist.scopes.forEach(
        (scope, ids) ->
            ids.stream()
                .filter(id -> netlist.nodes.get(id) instanceof Node.Clocked)
                .forEach(
                    id ->
                        stored.put(
                            id,
                            FlatNetlist.pathOf(
                                scope, ((Node.Named) netlist.nodes.get(id)).label().name()))));
    Map<Integer, String> chosen = new TreeMap<>(stored);
    // An output that has the name of a register is that register.
    netlist.innermostOutputs.keySet().removeAll(stored.values());
    netlist.innermostOutputs.forEach((path, id) -> chosen.putIfAbsent(id, path));
    chosen.values().removeIf(isWire.negate());
    chosen.forEach(
        (id, path) -> {
          // The node moves to the end, and its readers get it through an XOR with a mask.
          Node own = netlist.nodes.get(id);
          int moved = netlist.nodes.size();
          netlist.nodes.add(own);
          netlist.nodes.add(new Node.Constant(own.width(), BigInteger.ZERO));
          netlist.nodes.set(id, new Node.Binary(own.width(), Operator.XOR, moved, moved + 1));
          add(wires, path, moved + 1, own.width(), false);
          if (stored.remove(id) != null) {
            stored.put(moved, path);
          }
        });
    stored.forEach((id, path) -> add(registers, path, id, netlist.nodes.get(id).width(), true));
    try {
      stepper = new BuiltinStepper(setup, netlist);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void add(List<Bit> bits, String path, int node, int width, boolean stays) {
    IntStream.range(0, width).forEach(place -> bits.add(new Bit(path, node, place, stays)));
  }

  /** Does some work in which each cycle has the next of these flips, and then undoes all of it. */
  public <T> T trying(Supplier<List<Bit>> eachCycle, Supplier<T> work) {
    Runnable back = stepper.saved();
    flips = eachCycle;
    try {
      return work.get();
    } finally {
      flips = List::of;
      back.run();
    }
  }

  @Override
  public String description() {
    return stepper.description();
  }

  @Override
  public void step(long[] pins, ResetLevel reset, boolean dump, BitSet unknown) {
    List<Bit> now = flips.get();
    now.forEach(bit -> stepper.flip(bit.node, bit.place));
    stepper.step(pins, reset, dump, unknown);
    now.stream().filter(bit -> !bit.stays).forEach(bit -> stepper.flip(bit.node, bit.place));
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
