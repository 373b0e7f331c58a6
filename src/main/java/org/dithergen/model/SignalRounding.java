package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.spec.Decision;
import org.dithergen.spec.Generator;
import org.dithergen.spec.RoundingPlan;

/** Follows a stream of samples through its lanes, channels and blocks, and rounds each. */
final class SignalRounding {
  private final RoundingPlan plan;
  private final Quantiser quantiser;
  private final int length;
  private final int offsetBits;
  private final int shuffleBits;
  private final int sampleBits;
  private final boolean hasBlocks;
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

  SignalRounding(RoundingPlan plan, Quantiser quantiser, RandomSupply supply) {
    this.plan = plan;
    this.quantiser = quantiser;
    length = plan.decision().length();
    offsetBits = plan.decision().offsetBits();
    shuffleBits = plan.shuffleBits();
    sampleBits = plan.decision().sampleBits();
    hasBlocks = plan.decision().position() != Decision.Position.NONE;
    block.shuffle = plan.keepsFactors() ? Math.max(1, plan.seed() & (length - 1)) : 0;
    words = new long[plan.lanes()];
    int offsets = plan.lanes() * offsetBits;
    boolean alone = plan.channels() == 1;
    perBlock = Draws.open(supply, Generator.Rate.FRAME, 0, (alone ? offsets : 0) + shuffleBits);
    perSignal =
        alone
            ? perBlock
            : Draws.open(
                supply.withLfsrBits(plan.channelLfsrBits()), Generator.Rate.PULSE, 1, offsets);
    perSample = Draws.open(supply, Generator.Rate.PULSE, 0, plan.lanes() * sampleBits);
  }

  /** Rounds the samples from..to-1, which are whole beats, into the same places of the results. */
  void round(long[] samples, int from, int to, long[] results) {
    if (sampleBits == 0) {
      Arrays.fill(results, from, to, 0);
    } else {
      perSample.fill(results, from, to, sampleBits);
    }
    if (!hasBlocks) {
      quantiser.round(samples, from, to, 0, block, results);
      return;
    }
    int lanes = plan.lanes();
    for (int next = from; next < to; ) {
      int first = offsetBits == 0 ? 0 : Math.multiplyExact(channel, lanes);
      if (place == 0) {
        startBlock(first);
      }
      // A lone signal's samples lie side by side, up to the end of its block.
      int run = lanes == 1 && plan.channels() == 1 ? Math.min(to - next, length - place) : 1;
      for (int lane = 0; lane < lanes; lane++, next += run) {
        block.word = words[first + lane];
        quantiser.round(samples, next, next + run, place, block, results);
        words[first + lane] = block.word;
      }
      if (++channel == plan.channels()) {
        channel = 0;
        place = place + run == length ? 0 : place + run;
      }
    }
  }

  /** Draws the words of one channel's lanes, and with the first channel the permutation for all. */
  private void startBlock(int first) {
    if (first == words.length) {
      words =
          Arrays.copyOf(words, (int) Math.min(2L * first, (long) plan.channels() * plan.lanes()));
    }
    for (int lane = 0; lane < plan.lanes(); lane++) {
      words[first + lane] = perSignal.next(offsetBits);
    }
    if (channel == 0) {
      long drawn = perBlock.next(shuffleBits);
      block.shuffle = drawn == 0 && plan.keepsFactors() ? block.shuffle : drawn;
    }
  }
}
