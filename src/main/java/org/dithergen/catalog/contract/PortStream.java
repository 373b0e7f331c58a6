package org.dithergen.catalog.contract;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.spec.Polarity;

/**
 * The ports that carry one stream of beats: NAME_valid, perhaps NAME_ready, and the fields.
 *
 * @param fields in the order of the module's ports, which is that of an {@link Operation}'s values
 * @param frame how many beats make a frame; 1 for other kinds
 */
public record PortStream(String name, Kind kind, List<Field> fields, int frame) {
  private static final int SHOWN_VALUES = 12;

  /** The rules that a stream keeps. */
  public enum Kind {
    /** A beat moves when valid and ready are both high, and holds until then. */
    HANDSHAKE,
    /** N beats in a row, with no ready and no gap. */
    FRAMES,
    /** Single beats with no ready. */
    STROBE
  }

  public static PortStream handshake(String name, Field... fields) {
    return handshake(name, List.of(fields));
  }

  public static PortStream handshake(String name, List<Field> fields) {
    return new PortStream(name, Kind.HANDSHAKE, fields, 1);
  }

  public static PortStream strobe(String name, Field field) {
    return new PortStream(name, Kind.STROBE, List.of(field), 1);
  }

  /** Frames side by side on these ports, and then NAME_last. */
  public static PortStream frames(String name, int length, Polarity polarity, String... pulses) {
    PortFormat count = FixedPoint.count(length, polarity);
    List<Field> fields =
        new ArrayList<>(Stream.of(pulses).map(port -> Field.pulse(port, count)).toList());
    fields.add(Field.last(name + "_last"));
    return new PortStream(name, Kind.FRAMES, List.copyOf(fields), length);
  }

  public boolean hasFrames() {
    return kind == Kind.FRAMES;
  }

  /** The first field with this role. */
  public Field field(Field.Role role) {
    return fields.stream().filter(field -> field.role() == role).findFirst().orElseThrow();
  }

  /** One field's values among those of some beats. */
  public long[] values(Field field, long[] beats) {
    int place = fields.indexOf(field);
    long[] values = new long[beats.length / fields.size()];
    Arrays.setAll(values, beat -> beats[beat * fields.size() + place]);
    return values;
  }

  /** The first of some beats' values, such as "x = 1, y = 2". */
  public String describe(long[] beats) {
    return IntStream.range(0, Math.min(beats.length, SHOWN_VALUES))
        .mapToObj(
            i -> {
              Field field = fields.get(i % fields.size());
              return field.port() + " = " + field.format().text(beats[i]);
            })
        .collect(joining(", ", "", beats.length > SHOWN_VALUES ? ", ..." : ""));
  }
}
