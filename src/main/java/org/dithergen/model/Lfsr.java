package org.dithergen.model;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.function.Function;
import org.dithergen.random.Generator;

/**
 * The bit sequence of a {@link Generator}, 64 bits at a time. Squaring a polynomial over GF(2)
 * doubles its exponents, so whole words obey the same recurrence as single bits.
 */
final class Lfsr implements RandomSupply.Bits {
  /** The words that are made at once. */
  private static final int BATCH = 256;

  /** Eight bytes hold so many bits, wherever in the first they start. */
  private static final int READ_BITS = 57;

  private final int degree;

  /** One, or three. */
  private final int[] taps;

  /** The last {@code degree} words of the batch before, and then this batch. */
  private final long[] words;

  /** The same words. */
  private final ByteBuffer bytes;

  /** The next {@code degree} bits, while the first {@code degree} words are made. */
  private long low;

  private long high;

  /** How many of the words are made, and how many of their bits have been taken. */
  private int made;

  private int taken;

  private Lfsr(Generator.Start start) {
    degree = start.degree();
    taps = start.taps().stream().mapToInt(Integer::intValue).toArray();

    low = start.low();
    high = start.high();
    words = new long[degree + BATCH];
    for (; made < degree; made++) {
      for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
        words[made] |= nextByte() << shift;
      }
    }
    bytes = ByteBuffer.allocate(words.length * Long.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asLongBuffer().put(words);
  }

  /** The generators' bits, given the state of each. */
  static RandomSupply.Bits stream(
      List<Generator> lanes, Function<Generator, Generator.Start> state) {
    return lanes.size() == 1 ? new Lfsr(state.apply(lanes.get(0))) : new Lanes(lanes, state);
  }

  @Override
  public long next(int count) {
    if (room() <= 0) {
      leap();
    }
    long field = field(taken, count);
    taken += count;
    return field;
  }

  @Override
  public void fill(long[] fields, int from, int to, int count) {
    for (int next = from; next < to; ) {
      if (room() <= 0) {
        leap();
      }
      int end = Math.min(to, next + (room() - 1) / Math.max(1, count) + 1);
      extract(fields, next, end, count);
      taken += (end - next) * count;
      next = end;
    }
  }

  /** A loop of its own, which the compiler unrolls. */
  private void extract(long[] fields, int from, int to, int count) {
    long mask = (1L << count) - 1;
    for (int i = from, bit = taken; i < to; i++, bit += count) {
      fields[i] =
          count > READ_BITS ? field(bit, count) : (bytes.getLong(bit >>> 3) >>> (bit & 7)) & mask;
    }
  }

  /** The bits at which a field may start. It reads the word after its first too. */
  private int room() {
    return (made - 1) * Long.SIZE - taken;
  }

  /** Shifts count modulo 64. */
  private long field(int bit, int count) {
    int word = bit >>> 6;
    return ((words[word] >>> bit) | (words[word + 1] << 1 << ~bit)) & ((1L << count) - 1);
  }

  /** Keeps the last {@code degree} words, and makes a batch from them. */
  private void leap() {
    System.arraycopy(words, made - degree, words, 0, degree);
    taken -= (made - degree) * Long.SIZE;
    // A lone tap is taken three times, which is as good as once.
    int first = taps[0];
    int second = taps[1 % taps.length];
    int third = taps[2 % taps.length];
    for (int i = 0; i < BATCH; i++) {
      words[i + degree] = words[i] ^ words[i + first] ^ words[i + second] ^ words[i + third];
    }
    made = words.length;
    bytes.asLongBuffer().put(words);
  }

  /** Every tap lies more than eight places below the degree, so a byte depends on known bits. */
  private long nextByte() {
    long result = low & 0xff;
    long fresh = low;
    for (int tap : taps) {
      fresh ^= (low >>> tap) | (high << -tap);
    }
    fresh &= 0xff;
    low = (low >>> Byte.SIZE) | (high << (Long.SIZE - Byte.SIZE));
    high >>>= Byte.SIZE;
    if (degree > Long.SIZE) {
      high |= fresh << (degree - Byte.SIZE - Long.SIZE);
    } else {
      low |= fresh << (degree - Byte.SIZE);
    }
    return result;
  }

  /** Several generators side by side, each giving its share of every draw. */
  private static final class Lanes implements RandomSupply.Bits {
    private final int[] shares;
    private final Lfsr[] lanes;
    private int lane;
    private int used;

    Lanes(List<Generator> generators, Function<Generator, Generator.Start> state) {
      this.shares = generators.stream().mapToInt(Generator::bits).toArray();
      this.lanes = generators.stream().map(state).map(Lfsr::new).toArray(Lfsr[]::new);
    }

    @Override
    public long next(int count) {
      long result = 0;
      int done = 0;
      while (done < count) {
        int share = Math.min(count - done, shares[lane] - used);
        result |= lanes[lane].next(share) << done;
        done += share;
        used += share;
        if (used == shares[lane]) {
          used = 0;
          lane = (lane + 1) % lanes.length;
        }
      }
      return result;
    }
  }
}
