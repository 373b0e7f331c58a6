package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import org.dithergen.Internal;

/**
 * The parameters of a block that turns operands into frames.
 *
 * @param width W, the bits of an operand: 1..32
 * @param length N, the pulses of a frame: 1..2^20
 * @param lfsrBits the least degree of each generator: 1..127
 */
public record StreamSpec(
    Scheme scheme, int width, int length, long seed, Entropy entropy, int lfsrBits) {
  /** Refuses a width or length that is out of range. */
  public StreamSpec {
    requireNonNull(scheme);
    requireNonNull(entropy);
    Limits.width(width);
    Limits.length(length);
    Limits.lfsrBits(lfsrBits);
  }

  /** Makes a spec with the shortest generators that serve. */
  public StreamSpec(Scheme scheme, int width, int length, long seed, Entropy entropy) {
    this(scheme, width, length, seed, entropy, Limits.USUAL_LFSR_BITS);
  }

  /** Returns a spec with internal generators and seed 1. */
  public static StreamSpec of(Scheme scheme, int width, int length) {
    return new StreamSpec(scheme, width, length, 1, Entropy.LFSR);
  }

  /** Returns this spec with another seed. */
  public StreamSpec withSeed(long newSeed) {
    return new StreamSpec(scheme, width, length, newSeed, entropy, lfsrBits);
  }

  /** Returns this spec with generators of at least so many bits, which fewer seeds share. */
  public StreamSpec withLfsrBits(int least) {
    return new StreamSpec(scheme, width, length, seed, entropy, least);
  }

  /** Returns this spec with another source of random bits. */
  public StreamSpec withEntropy(Entropy source) {
    return new StreamSpec(scheme, width, length, seed, source, lfsrBits);
  }

  /** This spec, for a block that has no Sobol form. */
  @Internal
  public StreamSpec withoutSobol(String block) {
    return switch (scheme) {
      case STOCHASTIC, DETERMINISTIC, DITHER, SYSTEMATIC -> this;
      case SOBOL ->
          throw new SpecException(
              block + " has no sobol form; use stochastic, deterministic, dither or systematic");
    };
  }

  /** This spec for operands of another width. */
  @Internal
  public StreamSpec withWidth(int newWidth) {
    return new StreamSpec(scheme, newWidth, length, seed, entropy, lfsrBits);
  }

  /** This spec for frames of another length. */
  @Internal
  public StreamSpec withLength(int newLength) {
    return new StreamSpec(scheme, width, newLength, seed, entropy, lfsrBits);
  }
}
