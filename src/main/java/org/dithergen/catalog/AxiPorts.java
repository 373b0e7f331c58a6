package org.dithergen.catalog;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.Predicate;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.top.AxiLayout;
import org.dithergen.blocks.top.AxiStream;
import org.dithergen.blocks.top.AxiStreamTop;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Place;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.jspecify.annotations.Nullable;

/**
 * A block behind AXI4-Stream ports. Operations get a tlast and a tuser that follow from their
 * number.
 */
final class AxiPorts implements PortMap {
  private static final int MOST_USER_BITS = 256;

  private final AxiLayout layout;
  private final Module top;

  AxiPorts(Blueprint block, Protocol protocol, int userBits) {
    layout =
        AxiLayout.of(
            block.module(),
            having(Field.Role.LAST, protocol),
            having(Field.Role.FIRST, protocol),
            Optional.of(
                new AxiLayout.Marks(
                    userBits, block.latency(), block.interval(), protocol.groups())));
    top = AxiStreamTop.around(block.module(), layout);
  }

  private static Predicate<Port> having(Field.Role role, Protocol protocol) {
    return port ->
        protocol.streams().stream()
            .flatMap(stream -> stream.fields().stream())
            .anyMatch(field -> field.role() == role && field.port().equals(port.name()));
  }

  /** Refuses what no AXI4-Stream top can do, without building one. */
  static void check(String block, Protocol protocol, int userBits) {
    Limits.require("user-bits", userBits, protocol.marksFirst() ? 1 : 0, MOST_USER_BITS);
    for (PortStream stream : protocol.streams()) {
      if (stream.kind() != PortStream.Kind.HANDSHAKE) {
        throw new SpecException(
            "AXI4-Stream needs a ready, which the stream '%s' of %s lacks; drop --interface axis, or choose a whole block such as multiplier"
                .formatted(stream.name(), block));
      }
    }
    if (userBits > 0 && protocol.inputs().isEmpty()) {
      throw new SpecException(block + " has no input whose tuser it could carry; drop --user-bits");
    }
  }

  @Override
  public Module top() {
    return top;
  }

  @Override
  public Optional<AxiLayout> axi() {
    return Optional.of(layout);
  }

  @Override
  public Place place(String field) {
    for (AxiStream stream : layout.streams()) {
      for (AxiStream.Slice slice : stream.slices()) {
        if (slice.port().name().equals(field)) {
          return new Place(
              top.port(stream.tdata()).orElseThrow(), slice.lsb(), slice.port().shape());
        }
      }
      if (stream.ownLast().filter(port -> port.name().equals(field)).isPresent()) {
        return new Place(top.port(stream.tlast()).orElseThrow(), 0, Shape.unsigned(1));
      }
      if (stream.ownFirst().filter(port -> port.name().equals(field)).isPresent()) {
        return new Place(top.port(stream.tuser()).orElseThrow(), 0, Shape.unsigned(1));
      }
    }
    throw new IllegalArgumentException("there is no field " + field);
  }

  @Override
  public long[] input(int stream, Operation operation, long number, boolean noisy) {
    SplittableRandom random = new SplittableRandom(number);
    long[] carried = marks(random);
    boolean main = stream == layout.inputs().size() - 1;
    return pack(
        layout.inputs().get(stream),
        operation.input(stream),
        isFinal -> main && isFinal ? carried : marks(random),
        noisy ? random : null);
  }

  @Override
  public long[] output(Operation operation, long[] answer, long number) {
    long[] carried = marks(new SplittableRandom(number));
    if (!layout.carriesLast()) {
      carried[0] = 0;
    } else if (layout.inputs().get(0).ownLast().isPresent()) {
      // The block's own mark is the last of its ports.
      carried[0] = operation.input(0)[operation.input(0).length - 1];
    }
    return pack(layout.output(), answer, isFinal -> carried, null);
  }

  /** A tlast, and the words of a tuser. */
  private long[] marks(SplittableRandom random) {
    long[] marks = new long[1 + (layout.userBits() + Long.SIZE - 1) / Long.SIZE];
    marks[0] = random.nextLong() & 1;
    for (int word = 1; word < marks.length; word++) {
      marks[word] = low(random.nextLong(), layout.userBits() - (word - 1) * Long.SIZE);
    }
    return marks;
  }

  /**
   * Turns the values of the block's ports into beats.
   *
   * @param marks for a beat, given whether it is the final one
   * @param noise for the padding; without it, a value's own sign fills that
   */
  private long[] pack(
      AxiStream stream,
      long[] values,
      Function<Boolean, long[]> marks,
      @Nullable SplittableRandom noise) {
    List<Port> ports = stream.inner().data();
    int ownLast = stream.ownLast().map(ports::indexOf).orElse(-1);
    int ownFirst = stream.ownFirst().map(ports::indexOf).orElse(-1);
    int dataWords = (stream.dataBits() + Long.SIZE - 1) / Long.SIZE;
    int stride = dataWords + 1 + (layout.userBits() + Long.SIZE - 1) / Long.SIZE;
    int beats = values.length / ports.size();
    long[] words = new long[beats * stride];
    for (int beat = 0; beat < beats; beat++) {
      long[] own = marks.apply(beat == beats - 1);
      System.arraycopy(own, 0, words, beat * stride + dataWords, own.length);
      Iterator<AxiStream.Slice> slices = stream.slices().iterator();
      for (int port = 0; port < ports.size(); port++) {
        long value = values[beat * ports.size() + port];
        if (port == ownLast || port == ownFirst) {
          int word = beat * stride + dataWords + (port == ownLast ? 0 : 1);
          words[word] = (words[word] & ~1L) | value;
          continue;
        }
        AxiStream.Slice slice = slices.next();
        long padding = noise == null ? 0 : noise.nextLong() & ~low(-1, slice.port().width());
        put(words, beat * stride, slice, low(value ^ padding, slice.padded()));
      }
    }
    return words;
  }

  private static void put(long[] words, int first, AxiStream.Slice slice, long bits) {
    int word = first + slice.lsb() / Long.SIZE;
    int shift = slice.lsb() % Long.SIZE;
    words[word] |= bits << shift;
    if (shift + slice.padded() > Long.SIZE) {
      words[word + 1] |= bits >>> (Long.SIZE - shift);
    }
  }

  private static long low(long value, int bits) {
    return bits >= Long.SIZE ? value : value & ((1L << bits) - 1);
  }
}
