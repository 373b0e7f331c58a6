package org.dithergen.synth.energy;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.dithergen.hdl.Topological;
import org.dithergen.spec.SpecException;

/**
 * A flat netlist of a library's cells, with the load on each net and the time that its edges take.
 */
public final class GateNetlist {
  /** Yosys numbers its nets from 2, which leaves these for the constants. */
  static final int LOW = 0;

  static final int HIGH = 1;

  final Library library;

  /** Each after those that drive it within a cycle. */
  final List<Gate> gates;

  final Map<String, int[]> ports = new HashMap<>();
  final int nets;
  final double[] load;
  final double[] transition;

  /** For each net, the places of the gates that read it. */
  final int[][] readers;

  /** One cell, and the net on each of its pins. */
  // It is never compared.
  @SuppressWarnings("ArrayRecordComponent")
  record Gate(Cell cell, int[] nets) {
    int[] inputs() {
      return Arrays.copyOf(nets, cell.inputs);
    }
  }

  /**
   * Given the Liberty file's text, and the top module of Yosys's JSON.
   *
   * @throws LibertyException if the library does not serve
   */
  public GateNetlist(String liberty, JsonObject top) {
    List<JsonObject> cells =
        top.getAsJsonObject("cells").asMap().values().stream()
            .map(JsonElement::getAsJsonObject)
            .toList();
    library =
        new Library(liberty, cells.stream().map(GateNetlist::type).collect(Collectors.toSet()));
    top.getAsJsonObject("ports")
        .asMap()
        .forEach(
            (name, port) -> ports.put(name, nets(port.getAsJsonObject().getAsJsonArray("bits"))));
    int spare =
        1
            + Stream.concat(
                    ports.values().stream(),
                    cells.stream()
                        .flatMap(
                            cell -> cell.getAsJsonObject("connections").asMap().values().stream())
                        .map(bits -> nets(bits.getAsJsonArray())))
                .flatMapToInt(Arrays::stream)
                .reduce(HIGH, Math::max);
    List<Gate> all = new ArrayList<>();
    for (JsonObject cell : cells) {
      Cell kind = library.cell(type(cell));
      int[] own = new int[kind.pins.size()];
      for (int pin = 0; pin < own.length; pin++) {
        JsonArray bits = cell.getAsJsonObject("connections").getAsJsonArray(kind.pins.get(pin));
        own[pin] = bits == null || bits.isEmpty() ? spare++ : nets(bits)[0];
      }
      all.add(new Gate(kind, own));
    }
    nets = spare;
    gates = sorted(all);
    load = new double[nets];
    List<List<Integer>> reading =
        Stream.<List<Integer>>generate(ArrayList::new).limit(nets).toList();
    for (int place = 0; place < gates.size(); place++) {
      Gate gate = gates.get(place);
      for (int pin = 0; pin < gate.cell.inputs; pin++) {
        load[gate.nets[pin]] += gate.cell.capacitance[pin];
        reading.get(gate.nets[pin]).add(place);
      }
    }
    readers =
        reading.stream()
            .map(own -> own.stream().mapToInt(place -> place).toArray())
            .toArray(int[][]::new);
    transition = new double[nets];
    gates.forEach(this::time);
  }

  private static String type(JsonObject cell) {
    return cell.get("type").getAsString();
  }

  private static int[] nets(JsonArray bits) {
    return bits.asList().stream()
        .mapToInt(
            bit ->
                bit.getAsJsonPrimitive().isNumber()
                    ? bit.getAsInt()
                    : bit.getAsString().equals("1") ? HIGH : LOW)
        .toArray();
  }

  private List<Gate> sorted(List<Gate> all) {
    int[] driver = new int[nets];
    Arrays.fill(driver, -1);
    for (int place = 0; place < all.size(); place++) {
      Gate gate = all.get(place);
      for (int pin = gate.cell.inputs; pin < gate.nets.length; pin++) {
        driver[gate.nets[pin]] = place;
      }
    }
    int[] order =
        Topological.order(
            all.size(),
            place ->
                all.get(place).cell.storage.isPresent()
                    ? new int[0]
                    : Arrays.stream(all.get(place).inputs())
                        .map(net -> driver[net])
                        .filter(gate -> gate >= 0)
                        .toArray(),
            loop ->
                new SpecException(
                    "the netlist has a loop without a register, so its energy cannot be measured"));
    return Arrays.stream(order).mapToObj(all::get).toList();
  }

  /** An output's edges take the mean time over its tables. Those of the ports take none. */
  private void time(Gate gate) {
    for (int pin = gate.cell.inputs; pin < gate.nets.length; pin++) {
      int net = gate.nets[pin];
      transition[net] =
          gate.cell.transitions.get(pin).stream()
              .filter(arc -> arc.rise().isPresent() && arc.fall().isPresent())
              .mapToDouble(
                  arc -> {
                    double cause = transition(gate, arc.causes());
                    return (arc.at(true, cause, load[net]) + arc.at(false, cause, load[net])) / 2;
                  })
              .average()
              .orElse(0);
    }
  }

  /** That of the first of some of a gate's inputs, given a bit for each. */
  double transition(Gate gate, int pins) {
    return pins == 0 ? 0 : transition[gate.nets[Integer.numberOfTrailingZeros(pins)]];
  }

  /** In watts. */
  double leakage() {
    return gates.stream().mapToDouble(gate -> gate.cell.leakage).sum() * library.watts;
  }
}
