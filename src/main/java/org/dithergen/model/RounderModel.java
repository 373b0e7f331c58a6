package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.Internal;
import org.dithergen.spec.Generator;
import org.dithergen.spec.Limits;
import org.dithergen.spec.RounderSpec;

/** The results that a rounder gives after a reset. */
public final class RounderModel {
  private final RounderSpec spec;
  private final Quantiser quantiser;
  private final int offsetBits;
  private final int shuffleBits;
  private final int sampleBits;
  private final boolean keepsFactors;
  private final RandomSupply.Bits perBlock;
  private final RandomSupply.Bits perSignal;
  private final RandomSupply.Bits perSample;
  private final Quantiser.Block block = new Quantiser.Block(0, 0);

  /**
   * The offsets or carries of the signals that have been met, channel by channel and lane by lane.
   */
  private long[] words;

  private int channel;
  private int place;

  /** Models the rounder with internal generators. */
  public RounderModel(RounderSpec spec) {
    this(spec, RandomSupply.seeded(spec.seed(), spec.lfsrBits()));
  }

  /** Models the rounder with other random bits. */
  @Internal
  public RounderModel(RounderSpec spec, RandomSupply supply) {
    this.spec = spec;
    quantiser = new Quantiser(spec);
    offsetBits = spec.decision().offsetBits();
    shuffleBits = spec.shuffleBits();
    sampleBits = spec.decision().sampleBits();
    keepsFactors = spec.keepsFactors();
    block.shuffle = keepsFactors ? Math.max(1, spec.seed() & (spec.length() - 1)) : 0;
    words = new long[spec.lanes()];
    int offsets = spec.lanes() * offsetBits;
    boolean alone = spec.channels() == 1;
    perBlock = Draws.open(supply, Generator.Rate.FRAME, 0, (alone ? offsets : 0) + shuffleBits);
    perSignal =
        alone
            ? perBlock
            : Draws.open(
                supply.withLfsrBits(spec.channelLfsrBits()), Generator.Rate.PULSE, 1, offsets);
    perSample = Draws.open(supply, Generator.Rate.PULSE, 0, spec.lanes() * sampleBits);
  }

  /**
   * Returns the next result of a rounder with one lane, for a sample that stands for x / 2^(W-k).
   */
  public long round(long x) {
    return roundBeat(x)[0];
  }

  /** Returns the next beat's results, given a sample for each lane. */
  public long[] roundBeat(long... samples) {
    Limits.count("samples in a beat", samples.length, spec.lanes());
    for (long sample : samples) {
      Limits.operand(sample, spec.width(), spec.signed());
    }
    int first = offsetBits == 0 ? 0 : Math.multiplyExact(channel, samples.length);
    if (place == 0) {
      startBlock(first);
    }
    long[] results = new long[samples.length];
    long[] sample = new long[1];
    long[] word = new long[1];
    for (int lane = 0; lane < samples.length; lane++) {
      sample[0] = samples[lane];
      word[0] = perSample.next(sampleBits);
      block.word = words[first + lane];
      results[lane] = quantiser.round(sample, place, block, word)[0];
      words[first + lane] = block.word;
    }
    if (++channel == spec.channels()) {
      channel = 0;
      place = place + 1 == spec.length() ? 0 : place + 1;
    }
    return results;
  }

  /** Draws the words of one channel's lanes, and with the first channel the permutation for all. */
  private void startBlock(int first) {
    if (first == words.length) {
      words =
          Arrays.copyOf(words, (int) Math.min(2L * first, (long) spec.channels() * spec.lanes()));
    }
    for (int lane = 0; lane < spec.lanes(); lane++) {
      words[first + lane] = perSignal.next(offsetBits);
    }
    if (channel == 0) {
      long drawn = perBlock.next(shuffleBits);
      block.shuffle = drawn == 0 && keepsFactors ? block.shuffle : drawn;
    }
  }

  /** Returns the mean and variance of one result, which are the same at every place in a block. */
  public Moments theory(long x) {
    double kept = quantiser.mean(Limits.operand(x, spec.width(), spec.signed()));
    return Moments.of(kept, Theory.rounding(kept));
  }
}
