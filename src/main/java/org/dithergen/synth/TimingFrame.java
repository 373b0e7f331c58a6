package org.dithergen.synth;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Puts a register on every port of an iCE40 netlist, so that the timing covers the logic before a
 * design's first register and after its last.
 *
 * <p>The inputs come from one shift register. Each output goes straight into a register, and a
 * chain of XORs gathers those, so three pins serve any design. The frame is added after synthesis:
 * the logic that is timed is the logic that was counted, and none of it can merge with the frame.
 */
final class TimingFrame {
  /** The truth table of I0 XOR I1. */
  private static final String XOR = "0110011001100110";

  private final JsonObject cells;
  private final JsonObject pins = new JsonObject();
  private int lastNet;

  private TimingFrame(JsonObject top) {
    cells = top.getAsJsonObject("cells");
    lastNet =
        top.getAsJsonObject("netnames").asMap().values().stream()
            .flatMap(net -> nets(net).stream())
            .reduce(1, Math::max);
  }

  /** Changes a module of Yosys's JSON. It need not have a port of the clock's name. */
  static void addTo(JsonObject top, String clockPort) {
    Map<String, JsonElement> ports = top.getAsJsonObject("ports").asMap();
    TimingFrame frame = new TimingFrame(top);
    JsonElement ownClock = ports.remove(clockPort);
    int clock = ownClock == null ? frame.newNet() : nets(ownClock).get(0);
    frame.pin("clock", "input", clock);
    int chain = frame.newNet();
    frame.pin("in", "input", chain);
    for (int input : nets(ports, "input")) {
      chain = frame.register(clock, chain, input);
    }
    for (int output : nets(ports, "output")) {
      int captured = frame.register(clock, output, frame.newNet());
      chain = frame.register(clock, frame.xor(chain, captured), frame.newNet());
    }
    frame.pin("out", "output", chain);
    top.add("ports", frame.pins);
  }

  private static Set<Integer> nets(Map<String, JsonElement> ports, String direction) {
    Set<Integer> all = new LinkedHashSet<>();
    for (JsonElement port : ports.values()) {
      if (port.getAsJsonObject().get("direction").getAsString().equals(direction)) {
        all.addAll(nets(port));
      }
    }
    return all;
  }

  /** A constant bit is a string there, and has no path to time. */
  private static List<Integer> nets(JsonElement signal) {
    return signal.getAsJsonObject().getAsJsonArray("bits").asList().stream()
        .filter(bit -> bit.getAsJsonPrimitive().isNumber())
        .map(JsonElement::getAsInt)
        .toList();
  }

  private int newNet() {
    return ++lastNet;
  }

  private void pin(String name, String direction, int net) {
    JsonObject pin = new JsonObject();
    pin.addProperty("direction", direction);
    pin.add("bits", bits(net));
    pins.add("$frame$" + name, pin);
  }

  private int register(int clock, int from, int to) {
    cell("SB_DFF", List.of("C", "D", "Q"), clock, from, to);
    return to;
  }

  private int xor(int first, int second) {
    int result = newNet();
    JsonObject parameters = new JsonObject();
    parameters.addProperty("LUT_INIT", XOR);
    cell("SB_LUT4", List.of("I0", "I1", "O"), first, second, result).add("parameters", parameters);
    return result;
  }

  /** The last port is the output. */
  private JsonObject cell(String type, List<String> ports, int... nets) {
    JsonObject directions = new JsonObject();
    JsonObject connections = new JsonObject();
    for (int index = 0; index < nets.length; index++) {
      directions.addProperty(ports.get(index), index == nets.length - 1 ? "output" : "input");
      connections.add(ports.get(index), bits(nets[index]));
    }
    JsonObject cell = new JsonObject();
    cell.addProperty("type", type);
    cell.add("port_directions", directions);
    cell.add("connections", connections);
    cells.add("$frame$" + cells.size(), cell);
    return cell;
  }

  private static JsonArray bits(int net) {
    JsonArray bits = new JsonArray();
    bits.add(net);
    return bits;
  }
}
