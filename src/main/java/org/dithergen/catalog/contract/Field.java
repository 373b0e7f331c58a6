package org.dithergen.catalog.contract;

import java.util.List;
import java.util.stream.IntStream;

/**
 * One data port of a stream.
 *
 * @param format of its codes; for pulses, of the number of ones in their frame
 */
public record Field(String port, Role role, PortFormat format) {
  private static final PortFormat BIT = FixedPoint.range(0, 1, 1);

  /** What a port carries. */
  public enum Role {
    NUMBER,
    /** What the numbers of its beat are multiplied by. */
    SCALE,

    /** One bit that reports on a result, or asks for something with an operand. */
    FLAG,

    /** One slot of a frame. */
    PULSE,
    /** The mark on the last beat of a frame, a row or a sum. */
    LAST,
    /** The mark on a picture's first pixel. */
    FIRST;

    public boolean isMark() {
      return this == LAST || this == FIRST;
    }
  }

  public static Field number(String port, PortFormat format) {
    return new Field(port, Role.NUMBER, format);
  }

  /** The numbers NAME0, NAME1, ... */
  public static List<Field> numbers(String name, int count, PortFormat format) {
    return IntStream.range(0, count).mapToObj(index -> number(name + index, format)).toList();
  }

  /** As {@link #numbers}, but a lone one has no number. */
  public static List<Field> lanes(String name, int count, PortFormat format) {
    return count == 1 ? List.of(number(name, format)) : numbers(name, count, format);
  }

  public static Field flag(String port) {
    return new Field(port, Role.FLAG, BIT);
  }

  static Field pulse(String port, PortFormat count) {
    return new Field(port, Role.PULSE, count);
  }

  public static Field last(String port) {
    return new Field(port, Role.LAST, BIT);
  }

  public static Field first(String port) {
    return new Field(port, Role.FIRST, BIT);
  }
}
