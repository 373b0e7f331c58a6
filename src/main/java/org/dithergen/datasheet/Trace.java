package org.dithergen.datasheet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toMap;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.StreamFields;

/** The cycles of a simulation in which a valid or a ready changes, with a few around each. */
final class Trace {
  private static final int AFTER_CHANGE = 2;

  private final List<Probe> probes = new ArrayList<>();
  private final SortedMap<Long, long[]> kept = new TreeMap<>();
  private long[] previous = {};
  private long[] beforePrevious = {};
  private long lastChange;
  private boolean complete;

  /**
   * A port that is shown.
   *
   * @param valid for data, the place of its stream's valid among the probes; otherwise -1
   */
  private record Probe(PortMap.Place place, Cycles.Column column, int valid) {
    long read() {
      return place.port().width() < Long.SIZE && place.port().shape().equals(place.shape())
          ? column.get(0)
          : place.read(column.getBig(0)).longValue();
    }
  }

  /** Watches the streams' ports in a batch of one cycle; of a long series, only the first. */
  Trace(List<StreamFields> streams, Cycles cycle) {
    for (StreamFields stream : streams) {
      Channel channel = stream.channel();
      int valid = probes.size();
      Stream.concat(Stream.of(channel.valid()), channel.ready().stream())
          .forEach(port -> watch(cycle, lowBits(port), -1));
      Map<Port, StreamFields.Field> fields =
          stream.fields().stream().collect(toMap(StreamFields.Field::asPort, field -> field));
      for (List<Port> series :
          PortTable.series(stream.fields().stream().map(StreamFields.Field::asPort).toList())) {
        StreamFields.Field field = requireNonNull(fields.get(series.get(0)));
        watch(
            cycle,
            new PortMap.Place(
                field.port(),
                field.lsb(),
                field.shape().width() > Long.SIZE ? Shape.unsigned(Short.SIZE) : field.shape()),
            valid);
      }
      channel.data().stream()
          .filter(port -> stream.fields().stream().noneMatch(field -> field.port().equals(port)))
          .forEach(port -> watch(cycle, lowBits(port), valid));
    }
  }

  private static PortMap.Place lowBits(Port port) {
    return new PortMap.Place(port, 0, Shape.unsigned(Math.min(Short.SIZE, port.width())));
  }

  private void watch(Cycles cycle, PortMap.Place place, int valid) {
    probes.add(new Probe(place, cycle.port(place.port().name()), valid));
  }

  /** Takes the cycle that has just run. */
  void record(long now, boolean isLast) {
    long[] values = new long[probes.size()];
    for (int i = 0; i < values.length; i++) {
      values[i] = probes.get(i).read();
      if (now > 0 && probes.get(i).valid < 0 && values[i] != previous[i]) {
        lastChange = now;
        kept.put(now - 1, previous);
        // A gap of one cycle would take as much room as the cycle.
        if (kept.containsKey(now - 3)) {
          kept.put(now - 2, beforePrevious);
        }
      }
    }
    if (now - lastChange <= AFTER_CHANGE) {
      kept.put(now, values);
    }
    beforePrevious = previous;
    previous = values;
    complete = isLast;
  }

  /** False if the simulation was stopped before the last result had come. */
  boolean isComplete() {
    return complete;
  }

  List<String> ports() {
    return probes.stream().map(probe -> probe.place.bits()).toList();
  }

  List<Long> cycles() {
    return List.copyOf(kept.keySet());
  }

  /**
   * A port's value in one of the {@link #cycles}; a dash for data that is not valid.
   *
   * @param formats by which some of the {@link #ports} are written; the others are in decimal
   */
  String cell(String port, long cycle, Map<String, PortFormat> formats) {
    long[] values = requireNonNull(kept.get(cycle));
    int place = ports().indexOf(port);
    Probe probe = probes.get(place);
    if (probe.valid >= 0 && values[probe.valid] == 0) {
      return "-";
    }
    PortFormat format = formats.get(port);
    if (format != null) {
      return format.text(values[place]);
    }
    return probe.place.shape().isSigned()
        ? Long.toString(values[place])
        : Long.toUnsignedString(values[place]);
  }
}
