package org.dithergen.verilog;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.apache.commons.lang3.ObjectUtils;
import org.dithergen.hdl.Label;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Node;
import org.dithergen.hdl.Place;

/**
 * Where each net of a module is driven, and where it is first read. Both follow the designer's
 * order. A net with no name of its own stands just before its first reader.
 */
final class NetPlaces {
  /** After everything. */
  private static final Place NOWHERE = new Place(Integer.MAX_VALUE, "", 0);

  private final Netlist netlist;
  private final Nets nets;
  private final Place[] firstRead;
  private final Map<Integer, Place> firstMemoryRead = new HashMap<>();

  NetPlaces(Netlist netlist, Nets nets) {
    this.netlist = netlist;
    this.nets = nets;
    this.firstRead = new Place[netlist.nodes().size()];
    Arrays.fill(firstRead, NOWHERE);
    for (Netlist.Cell cell : netlist.cells()) {
      cell.inputs().values().forEach(id -> read(id, cell.label().place()));
    }
    for (Netlist.Storage memory : netlist.memories()) {
      memory.write().forEach(id -> read(id, memory.label().place().endOfSection()));
    }
    for (Node node : netlist.nodes()) {
      if (node instanceof Node.MemoryRead port) {
        firstMemoryRead.merge(port.memory(), port.label().place(), ObjectUtils::min);
      }
      if (node instanceof Node.Clocked clocked) {
        Arrays.stream(node.operands())
            .forEach(id -> read(id, clocked.label().place().endOfSection()));
      }
    }
    // Readers stand after their operands, so going backwards meets all of a node's readers first.
    for (int id = firstRead.length - 1; id >= 0; id--) {
      if (!(netlist.node(id) instanceof Node.Clocked) && nets.home(id) == id) {
        Place place = driven(id);
        Arrays.stream(netlist.node(id).operands()).forEach(operand -> read(operand, place));
      }
    }
  }

  private void read(int id, Place place) {
    firstRead[nets.home(id)] = ObjectUtils.min(firstRead[nets.home(id)], place);
  }

  Place driven(int id) {
    if (netlist.node(id) instanceof Node.CellOutput output) {
      return netlist.cells().get(output.cell()).label().place();
    }
    Label label = nets.label(id);
    return label != null ? label.place() : firstRead[id];
  }

  /** Where a net must be known: where it is driven, or first read if that comes earlier. */
  Place declared(int id) {
    return ObjectUtils.min(driven(id), firstRead[id]);
  }

  /** A memory's read port may stand in an earlier section, if that was taken up again. */
  Place declaredMemory(int index) {
    return ObjectUtils.min(
        netlist.memories().get(index).label().place(),
        firstMemoryRead.getOrDefault(index, NOWHERE));
  }

  boolean isReadBeforeDriven(int id) {
    return firstRead[id].compareTo(driven(id)) < 0;
  }
}
