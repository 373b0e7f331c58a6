package org.dithergen.model;

import java.math.BigInteger;
import java.util.Map;
import org.dithergen.Internal;
import org.dithergen.random.Generator;

/** Where a model gets its random bits: its own generators, or what a testbench gave a port. */
@Internal
public interface RandomSupply {
  /** A stream of bits, which the model reads one whole draw after another. */
  interface Bits {
    /** The next 0..62 bits, the earliest lowest. */
    long next(int count);

    /** Fills the words from..to-1 with fields of this many bits. */
    default void fill(long[] words, int from, int to, int count) {
      for (int i = from; i < to; i++) {
        words[i] = next(count);
      }
    }
  }

  /** Opens the stream with this name, whose draws have this many bits. */
  Bits open(String stream, int bits, Generator.Rate rate);

  /** Says that the draws to come go with this beat of an operation. Only a port needs to know. */
  default void atBeat(int beat) {}

  /** This supply, with generators of at least this degree if it has any. */
  default RandomSupply withLfsrBits(int least) {
    return this;
  }

  /** What stands in for a first shuffle factor of 0, given what the parameter SEED makes of it. */
  default long firstFactor(long parameter) {
    return parameter;
  }

  /**
   * The supply of a part of the block whose SEED is greater by a step, given the one that a reset
   * gives that part.
   */
  default RandomSupply ofUnit(long step, RandomSupply afterReset) {
    return afterReset;
  }

  /** The generators once this seed has come on the stream of that name. */
  static RandomSupply loaded(long seed, int lfsrBits) {
    return new LoadedSupply(seed, lfsrBits, 0);
  }

  /** The generators that hardware with this seed and least degree has. */
  static RandomSupply seeded(long seed, int lfsrBits) {
    return seeded(seed, lfsrBits, Map.of());
  }

  /** The same once so many bits, in whole draws, have been taken from the named streams. */
  static RandomSupply seeded(long seed, int lfsrBits, Map<String, Long> taken) {
    return new RandomSupply() {
      @Override
      public Bits open(String stream, int bits, Generator.Rate rate) {
        long draws = taken.getOrDefault(stream, 0L) / bits;
        return LfsrJump.stream(
            Generator.of(stream, bits, rate, lfsrBits), seed, BigInteger.valueOf(draws));
      }

      @Override
      public RandomSupply withLfsrBits(int least) {
        return seeded(seed, least, taken);
      }
    };
  }
}
