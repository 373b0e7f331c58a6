package org.dithergen.model;

import java.math.BigInteger;
import java.util.List;
import org.dithergen.random.Generator;

/** Moves a generator on by any number of bits at once. */
final class LfsrJump {
  private LfsrJump() {}

  /** The bits of a stream's generators, once it has given so many draws. */
  static RandomSupply.Bits stream(List<Generator> generators, long seed, BigInteger draws) {
    return Lfsr.stream(
        generators,
        generator ->
            by(generator.start(seed), draws.multiply(BigInteger.valueOf(generator.bits()))));
  }

  /** Bit n + k is the sum of those bits n + i for which x^k, modulo the polynomial, has x^i. */
  private static Generator.Start by(Generator.Start start, BigInteger bits) {
    if (bits.signum() == 0) {
      return start;
    }
    BigInteger polynomial = BigInteger.ONE.setBit(start.degree());
    for (int tap : start.taps()) {
      polynomial = polynomial.setBit(tap);
    }
    BigInteger power = BigInteger.ONE;
    for (int digit = bits.bitLength() - 1; digit >= 0; digit--) {
      BigInteger square = BigInteger.ZERO;
      for (int term = 0; term < start.degree(); term++) {
        square = power.testBit(term) ? square.setBit(2 * term) : square;
      }
      power = remainder(square.shiftLeft(bits.testBit(digit) ? 1 : 0), polynomial);
    }
    BigInteger known =
        BigInteger.valueOf(start.high())
            .shiftLeft(Long.SIZE)
            .or(new BigInteger(Long.toUnsignedString(start.low())));
    BigInteger later = BigInteger.ZERO;
    for (int bit = 0; bit < start.degree(); bit++) {
      later = power.and(known).bitCount() % 2 == 1 ? later.setBit(bit) : later;
      power = remainder(power.shiftLeft(1), polynomial);
    }
    return new Generator.Start(
        start.degree(), start.taps(), later.longValue(), later.shiftRight(Long.SIZE).longValue());
  }

  private static BigInteger remainder(BigInteger dividend, BigInteger divisor) {
    BigInteger rest = dividend;
    while (rest.bitLength() >= divisor.bitLength()) {
      rest = rest.xor(divisor.shiftLeft(rest.bitLength() - divisor.bitLength()));
    }
    return rest;
  }
}
