package org.dithergen.sim;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dithergen.Internal;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Pins;

/**
 * Where a stream's fields lie on a top's ports. A beat's <i>word</i> is those ports side by side,
 * the first lowest.
 *
 * @param name what the designer calls the stream, which on an AXI4-Stream top is not the channel's
 *     name
 */
@Internal
public record StreamFields(String name, Channel channel, List<Field> fields) {
  /**
   * A value within a data port. Up to a whole byte, the bits above it repeat its sign or are zero.
   */
  public record Field(String name, Shape shape, Port port, int lsb) {
    /** As a port of its own. */
    public Port asPort() {
      return new Port(name, port.direction(), shape);
    }

    private int padded() {
      return Math.min(port.width() - lsb, (shape.width() + Byte.SIZE - 1) / Byte.SIZE * Byte.SIZE);
    }
  }

  /** With a field for each data port. */
  public static StreamFields of(Channel channel) {
    return new StreamFields(
        channel.name(),
        channel,
        channel.data().stream()
            .map(port -> new Field(port.name(), port.shape(), port, 0))
            .toList());
  }

  /** Whether the top receives it. */
  public boolean isInput() {
    return channel.isInput();
  }

  /** The width of a word. */
  public int bits() {
    return channel.data().stream().mapToInt(Port::width).sum();
  }

  /** Where a port starts in the word. */
  public int lsb(Port port) {
    return channel.data().stream()
        .takeWhile(other -> !other.equals(port))
        .mapToInt(Port::width)
        .sum();
  }

  /** The word of a beat, which must have a value that fits for each field, and no other. */
  public BigInteger word(Beat beat) {
    Set<String> names = fields.stream().map(Field::name).collect(Collectors.toSet());
    if (!beat.ports().equals(names)) {
      throw new IllegalArgumentException(
          "a beat of '%s' must set exactly %s, not %s".formatted(name, new TreeSet<>(names), beat));
    }
    BigInteger word = BigInteger.ZERO;
    for (Field field : fields) {
      BigInteger value = Pins.requireFit(field.asPort(), beat.getBig(field.name));
      word =
          word.or(
              Shape.unsigned(field.padded()).wrap(value).shiftLeft(lsb(field.port) + field.lsb));
    }
    return word;
  }

  /** The fields of a word. */
  public Beat beat(BigInteger word) {
    Map<String, BigInteger> values = new LinkedHashMap<>();
    fields.forEach(
        field ->
            values.put(field.name, field.shape.wrap(word.shiftRight(lsb(field.port) + field.lsb))));
    return Beat.of(values);
  }

  /** The bits of a word that hold the field with this name. */
  public BigInteger mask(String field) {
    Pins.find(fields.stream().map(Field::asPort).toList(), "field of '" + name + "' named", field);
    Field found = fields.stream().filter(each -> each.name.equals(field)).findFirst().orElseThrow();
    return BigInteger.ONE
        .shiftLeft(found.shape.width())
        .subtract(BigInteger.ONE)
        .shiftLeft(lsb(found.port) + found.lsb);
  }

  /** The words of beats that are given as 64-bit pieces, port after port. */
  public List<BigInteger> words(long[] pieces) {
    int stride = new Pins(channel.data()).totalWords;
    return IntStream.range(0, pieces.length / stride)
        .mapToObj(beat -> join(pieces, beat * stride))
        .toList();
  }

  /** A beat's word, given the pieces of 64 bits in which a simulator reports its ports. */
  public BigInteger word(IntToLongFunction piece) {
    long[] pieces = new long[new Pins(channel.data()).totalWords];
    Arrays.setAll(pieces, piece);
    return join(pieces, 0);
  }

  private BigInteger join(long[] pieces, int first) {
    BigInteger word = BigInteger.ZERO;
    int lsb = 0;
    int at = first;
    for (Port port : channel.data()) {
      word = word.or(Shape.unsigned(port.width()).wrap(Pins.read(port, pieces, at)).shiftLeft(lsb));
      lsb += port.width();
      at += Pins.words(port);
    }
    return word;
  }

  Episode.Beats split(List<BigInteger> words) {
    Episode.Beats beats = new Episode.Beats(channel);
    long[] pieces = new long[beats.wordsPerBeat()];
    for (BigInteger word : words) {
      int lsb = 0;
      int at = 0;
      for (Port port : channel.data()) {
        Pins.write(port, word.shiftRight(lsb), pieces, at);
        lsb += port.width();
        at += Pins.words(port);
      }
      beats.add(pieces, 0);
    }
    return beats;
  }
}
