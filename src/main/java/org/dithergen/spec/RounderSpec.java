package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import org.dithergen.Internal;

/**
 * The parameters of a rounder.
 *
 * @param width W, the bits of a sample: 1..32
 * @param bits k, how many of them stand before the point: 1..W
 * @param length N, the samples of a block: 1..2^20
 * @param stride the step from one sample's index to the next, coprime to N
 * @param signed whether samples and results are two's complement
 * @param lfsrBits the least degree of each generator: 1..127
 */
public record RounderSpec(
    Rounding scheme,
    int width,
    int bits,
    int length,
    int stride,
    boolean signed,
    long seed,
    Entropy entropy,
    int lfsrBits) {
  /** Refuses a parameter that is out of range. */
  public RounderSpec {
    requireNonNull(scheme);
    requireNonNull(entropy);
    Limits.require("with width " + width + ", bits", bits, 1, Limits.width(width));
    Strides.require(stride, Limits.length(length));
    Limits.lfsrBits(lfsrBits);
  }

  /** Makes a spec with the shortest generators that serve. */
  public RounderSpec(
      Rounding scheme,
      int width,
      int bits,
      int length,
      int stride,
      boolean signed,
      long seed,
      Entropy entropy) {
    this(scheme, width, bits, length, stride, signed, seed, entropy, Limits.USUAL_LFSR_BITS);
  }

  /** Returns an unsigned spec with a good stride, internal generators and seed 1. */
  public static RounderSpec of(Rounding scheme, int width, int bits, int length) {
    return new RounderSpec(
        scheme, width, bits, length, Strides.of(length).left(), false, 1, Entropy.LFSR);
  }

  /** Returns this spec with another seed. */
  public RounderSpec withSeed(long newSeed) {
    return new RounderSpec(scheme, width, bits, length, stride, signed, newSeed, entropy, lfsrBits);
  }

  /** Returns this spec with generators of at least so many bits, which fewer seeds share. */
  public RounderSpec withLfsrBits(int least) {
    return new RounderSpec(scheme, width, bits, length, stride, signed, seed, entropy, least);
  }

  /** Returns W - k, the bits that rounding removes. */
  @Internal
  public int fractionBits() {
    return width - bits;
  }

  /** The random bits drawn once a block, which set its offset. */
  @Internal
  public int offsetBits() {
    return switch (scheme) {
      case NEAREST, STOCHASTIC -> 0;
      case DITHER -> width == bits ? 0 : Precision.phaseBits(fractionBits(), length);
      case SYSTEMATIC -> fractionBits();
    };
  }

  /** The random bits drawn for each sample. */
  @Internal
  public int sampleBits() {
    return switch (scheme) {
      case NEAREST, SYSTEMATIC -> 0;
      case STOCHASTIC -> fractionBits();
      case DITHER -> Precision.deltaBits(fractionBits(), length);
    };
  }
}
