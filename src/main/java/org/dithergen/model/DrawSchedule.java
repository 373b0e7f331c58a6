package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;

/**
 * Follows a stream of samples through its lanes, channels and draw groups, and deals each its
 * random bits.
 */
final class DrawSchedule {
  private final RoundingPlan plan;

  private final int length;
  private final int offsetBits;
  private final int shuffleBits;
  private final int sampleBits;
  private final boolean hasGroups;
  private final RandomSupply.Bits perGroup;
  private final RandomSupply.Bits perSignal;
  private final RandomSupply.Bits perSample;
  private final DrawGroup group = new DrawGroup(0, 0);

  /**
   * The offsets or carries of the signals that have been met, channel by channel and lane by lane.
   */
  private long[] words;

  private int channel;
  private int place;

  /**
   * Takes the samples from..to-1, which follow each other in one draw group, from this place in it
   * on.
   */
  interface Run {
    void accept(int from, int to, int place, DrawGroup group);
  }

  DrawSchedule(RoundingPlan plan, RandomSupply supply) {
    this.plan = plan;

    length = plan.decision().length();
    offsetBits = plan.decision().offsetBits();
    shuffleBits = plan.shuffleBits();
    sampleBits = plan.decision().sampleBits();
    hasGroups = plan.decision().position() != Decision.Position.NONE;
    group.shuffle = plan.keepsFactors() ? Math.max(1, plan.seed() & (length - 1)) : 0;
    words = new long[plan.lanes()];
    int offsets = plan.lanes() * offsetBits;
    boolean alone = plan.channels() == 1;
    perGroup = Draws.open(supply, Generator.Rate.FRAME, 0, (alone ? offsets : 0) + shuffleBits);
    perSignal =
        alone
            ? perGroup
            : Draws.open(
                supply.withLfsrBits(plan.channelLfsrBits()), Generator.Rate.PULSE, 1, offsets);
    perSample = Draws.open(supply, Generator.Rate.PULSE, 0, plan.lanes() * sampleBits);
  }

  /**
   * Goes through the samples from..to-1, which are whole beats, with each one's own random word in
   * the array.
   */
  void deal(int from, int to, long[] own, Run action) {
    if (sampleBits == 0) {
      Arrays.fill(own, from, to, 0);
    } else {
      perSample.fill(own, from, to, sampleBits);
    }
    if (!hasGroups) {
      action.accept(from, to, 0, group);
      return;
    }
    int lanes = plan.lanes();
    for (int next = from; next < to; ) {
      int first = offsetBits == 0 ? 0 : Math.multiplyExact(channel, lanes);
      if (place == 0) {
        startGroup(first);
      }
      // A lone signal's samples lie side by side, up to the end of its group.
      int run = lanes == 1 && plan.channels() == 1 ? Math.min(to - next, length - place) : 1;
      for (int lane = 0; lane < lanes; lane++, next += run) {
        group.word = words[first + lane];
        action.accept(next, next + run, place, group);
        words[first + lane] = group.word;
      }
      if (++channel == plan.channels()) {
        channel = 0;
        place = place + run == length ? 0 : place + run;
      }
    }
  }

  /** Draws the words of one channel's lanes, and with the first channel the permutation for all. */
  private void startGroup(int first) {
    if (first == words.length) {
      words =
          Arrays.copyOf(words, (int) Math.min(2L * first, (long) plan.channels() * plan.lanes()));
    }
    for (int lane = 0; lane < plan.lanes(); lane++) {
      words[first + lane] = perSignal.next(offsetBits);
    }
    if (channel == 0) {
      long drawn = perGroup.next(shuffleBits);
      group.shuffle = drawn == 0 && plan.keepsFactors() ? group.shuffle : drawn;
    }
  }
}
