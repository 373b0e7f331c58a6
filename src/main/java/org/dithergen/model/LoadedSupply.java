package org.dithergen.model;

import java.math.BigInteger;
import java.util.List;
import org.dithergen.random.Generator;
import org.dithergen.random.SeedHash;

/** The generators as they are once a seed has been loaded into them at run time. */
record LoadedSupply(long seed, int lfsrBits, long unit) implements RandomSupply {
  @Override
  public Bits open(String stream, int bits, Generator.Rate rate) {
    return Lfsr.stream(Generator.of(stream, bits, rate, lfsrBits), this::start);
  }

  @Override
  public RandomSupply withLfsrBits(int least) {
    return new LoadedSupply(seed, least, unit);
  }

  @Override
  public long firstFactor(long parameter) {
    return 1;
  }

  @Override
  public RandomSupply ofUnit(long step, RandomSupply afterReset) {
    return new LoadedSupply(seed, lfsrBits, unit + step);
  }

  private Generator.Start start(Generator generator) {
    long taps = SeedHash.taps(generator, unit);
    BigInteger state = BigInteger.ZERO;
    int zeros = 0;
    long hash = seed;
    for (int round = SeedHash.FIRST_ROUND; round <= SeedHash.LAST_ROUND; round++) {
      if (round >= SeedHash.FIRST_LOAD) {
        boolean one = Long.bitCount(hash & taps) % 2 == 1 || zeros == SeedHash.mostZeros(generator);
        zeros = one ? 0 : zeros + 1;
        state = (one ? state.setBit(generator.degree()) : state).shiftRight(1);
      }
      hash = (hash >>> 1) | (feedback(hash, round) << (Long.SIZE - 1));
    }
    return new Generator.Start(
        generator.degree(),
        generator.taps(),
        state.longValue(),
        state.shiftRight(Long.SIZE).longValue());
  }

  /** In the lowest bit. */
  private static long feedback(long hash, int round) {
    long sum = 0;
    for (int place : SeedHash.LINEAR) {
      sum ^= hash >>> place;
    }
    for (List<Integer> pair : SeedHash.PAIRS) {
      sum ^= (hash >>> pair.get(0)) & (hash >>> pair.get(1));
    }
    for (int place : SeedHash.ROUND_BITS) {
      sum ^= round >>> place;
    }
    return sum;
  }
}
