package org.dithergen.model;

import java.util.List;
import org.dithergen.spec.Generator;

/**
 * The bit sequence of a {@link Generator}, 64 bits at a time. Squaring a polynomial over GF(2)
 * doubles its exponents, so whole words obey the same recurrence as single bits.
 */
final class Lfsr implements RandomSupply.Bits {
  private static final int RING = 128;

  private final int degree;
  private final int[] taps;
  private final long[] ring = new long[RING];

  /** The next {@code degree} bits, while the first {@code degree} words are still to be made. */
  private long low;

  private long high;
  private long made;
  private long buffer;
  private int buffered;

  private Lfsr(Generator generator, long seed) {
    degree = generator.degree();
    taps = generator.taps().stream().mapToInt(Integer::intValue).toArray();
    Generator.Start start = generator.start(seed);
    low = start.low();
    high = start.high();
  }

  static RandomSupply.Bits stream(List<Generator> lanes, long seed) {
    return lanes.size() == 1 ? new Lfsr(lanes.get(0), seed) : new Lanes(lanes, seed);
  }

  @Override
  public long next(int count) {
    long result = buffer;
    if (count <= buffered) {
      buffer >>>= count;
      buffered -= count;
    } else {
      long word = word();
      result |= word << buffered;
      buffer = word >>> (count - buffered);
      buffered += Long.SIZE - count;
    }
    return result & ((1L << count) - 1);
  }

  @Override
  public void fill(long[] words, int from, int to, int count) {
    for (int i = from; i < to; i++) {
      words[i] = next(count);
    }
  }

  private long word() {
    long word = 0;
    int place = (int) made;
    if (made++ < degree) {
      for (int shift = 0; shift < Long.SIZE; shift += Byte.SIZE) {
        word |= nextByte() << shift;
      }
    } else {
      word = ring[(place - degree) & (RING - 1)];
      for (int tap : taps) {
        word ^= ring[(place - degree + tap) & (RING - 1)];
      }
    }
    ring[place & (RING - 1)] = word;
    return word;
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

    Lanes(List<Generator> generators, long seed) {
      this.shares = generators.stream().mapToInt(Generator::bits).toArray();
      this.lanes =
          generators.stream().map(generator -> new Lfsr(generator, seed)).toArray(Lfsr[]::new);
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
