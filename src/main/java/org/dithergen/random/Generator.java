package org.dithergen.random;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.support.SplitMix;

/**
 * One LFSR: the bit sequence s[n + degree] = s[n] ^ s[n + tap] ^ ..., of which a draw takes the
 * next {@code bits}, earliest lowest. Draws share no bits, and every period 2^degree - 1 is prime,
 * so no frame length can shorten it.
 *
 * @param key mixed into the seed, so that the generators of one design are unrelated
 */
public record Generator(int bits, int degree, List<Integer> taps, long key) {

  /** The most bits of a draw that come from one generator. */
  public static final int LANE_BITS = 100;

  private record Polynomial(int degree, List<Integer> taps) {}

  private static final List<Polynomial> SPARSE =
      List.of(
          new Polynomial(17, List.of(6)),
          new Polynomial(31, List.of(13)),
          new Polynomial(61, List.of(7, 16, 22)),
          new Polynomial(89, List.of(38)),
          new Polynomial(127, List.of(63)));

  /** With three terms, sums of many draws are skewed; with five, well apart, they are not. */
  private static final List<Polynomial> DENSE =
      List.of(
          new Polynomial(31, List.of(3, 8, 13)),
          new Polynomial(61, List.of(7, 16, 22)),
          new Polynomial(89, List.of(5, 15, 23)),
          new Polynomial(127, List.of(9, 17, 31)));

  /** A polynomial and its first {@code degree} bits, which fix the whole sequence. */
  public record Start(int degree, List<Integer> taps, long low, long high) {}

  /** How often a stream is drawn from. */
  public enum Rate {
    /** Once for a frame or a draw group. */
    FRAME,
    /** Once for each pulse or sample. */
    PULSE
  }

  /** The generators of a named stream, lowest bits first: one, unless the draw is very wide. */
  public static List<Generator> of(String stream, int bits, Rate rate, int lfsrBits) {
    List<Generator> lanes = new ArrayList<>();
    for (int lsb = 0; lsb < bits; lsb += LANE_BITS) {
      int laneBits = Math.min(LANE_BITS, bits - lsb);
      int leastDegree = Math.max(lfsrBits, laneBits + (rate == Rate.PULSE ? 12 : 3));
      Polynomial polynomial =
          (rate == Rate.PULSE ? DENSE : SPARSE)
              .stream().filter(p -> p.degree() >= leastDegree).findFirst().orElseThrow();
      long key = (((long) lsb << Integer.SIZE) + stream.hashCode()) * SplitMix.MIX_1;
      lanes.add(new Generator(laneBits, polynomial.degree(), polynomial.taps(), key));
    }
    return lanes;
  }

  /** The low bits of the seed's SplitMix64 words; 1 in place of the state of all zeros. */
  public Start start(long seed) {
    long low = SplitMix.mix((seed ^ key) + SplitMix.GAMMA) & ones(Math.min(degree, Long.SIZE));
    long high =
        SplitMix.mix((seed ^ key) + (SplitMix.GAMMA << 1)) & ones(Math.max(0, degree - Long.SIZE));
    return new Start(degree, taps, low == 0 && high == 0 ? 1 : low, high);
  }

  private static long ones(int count) {
    return count == Long.SIZE ? -1L : (1L << count) - 1;
  }

  /**
   * The name of a stream. The number tells apart a block's streams of one rate, and is part of the
   * generator's key.
   */
  public static String streamName(Rate rate, int stage) {
    return (rate == Rate.PULSE ? "pulse" : "frame") + (stage == 0 ? "" : String.valueOf(stage));
  }
}
