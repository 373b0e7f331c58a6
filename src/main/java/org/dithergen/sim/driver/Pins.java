package org.dithergen.sim.driver;

import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.util.List;
import org.dithergen.hdl.Port;

/** Where each port's value lies in a flat array of 64-bit words, least significant word first. */
public final class Pins {
  public final List<Port> ports;
  public final int totalWords;
  private final int[] offsets;

  public Pins(List<Port> ports) {
    this.ports = ports;
    offsets = new int[ports.size()];
    int next = 0;
    for (int index = 0; index < offsets.length; index++) {
      offsets[index] = next;
      next += words(ports.get(index));
    }
    totalWords = next;
  }

  /** How many words a port takes. */
  public static int words(Port port) {
    return (port.width() + Long.SIZE - 1) / Long.SIZE;
  }

  /** The bits of one of a port's words that belong to the port. */
  public static long mask(int width, int word) {
    int bits = width - word * Long.SIZE;
    return bits >= Long.SIZE ? -1L : (1L << bits) - 1;
  }

  public int offset(int index) {
    return offsets[index];
  }

  int offset(Port port) {
    return offsets[ports.indexOf(port)];
  }

  /** The port's bits as an unsigned number. */
  public static BigInteger read(Port port, long[] words, int offset) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * words(port));
    for (int word = words(port) - 1; word >= 0; word--) {
      bytes.putLong(words[offset + word]);
    }
    return new BigInteger(1, bytes.array());
  }

  /** Stores the low bits of any number. */
  public static void write(Port port, BigInteger value, long[] words, int offset) {
    for (int word = 0; word < words(port); word++) {
      words[offset + word] =
          value.shiftRight(word * Long.SIZE).longValue() & mask(port.width(), word);
    }
  }

  /** Returns the value, which must be in the port's range. */
  public static BigInteger requireFit(Port port, BigInteger value) {
    if (!port.shape().holds(value)) {
      throw new IllegalArgumentException(
          "%s does not fit port '%s', which has %s".formatted(value, port.name(), port.shape()));
    }
    return value;
  }

  /** The port with this name; the kind is for the message if there is none. */
  public static Port find(List<Port> candidates, String kind, String name) {
    return candidates.stream()
        .filter(port -> port.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "there is no %s '%s'; there are %s"
                        .formatted(kind, name, candidates.stream().map(Port::name).toList())));
  }
}
