package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;

/**
 * Follows a stream of samples through its lanes, channels and draw groups, and deals each its
 * random bits.
 */
final class DrawSchedule implements Dealer {
  private final RoundingPlan plan;

  private final int length;
  private final int offsetBits;
  private final int shuffleBits;
  private final int sampleBits;
  private final boolean hasGroups;
  private final RandomSupply.Bits perGroup;
  private final RandomSupply.Bits perSignal;
  private final RandomSupply.Bits perSample;
  private final RandomSupply.Bits perPlace;
  private final DrawGroup group;

  /** The offsets or carries of the channels that have drawn theirs, each lane by lane. */
  private long[] words;

  private int drawn;

  private int channel;
  private int place;

  DrawSchedule(RoundingPlan plan, RandomSupply supply) {
    this.plan = plan;

    length = plan.decision().length();
    offsetBits = plan.decision().offsetBits();
    shuffleBits = plan.shuffleBits();
    sampleBits = plan.decision().sampleBits();
    hasGroups = plan.decision().position() != Decision.Position.NONE;
    long factor = plan.keepsFactors() ? supply.firstFactor(plan.firstFactor()) : 0;
    group = new DrawGroup(0, factor, new Nesting(plan.decision()));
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
    perPlace = Draws.flips(supply, 0, plan.decision().flipBits());
  }

  @Override
  public void deal(int from, int to, long[] own, Run action) {
    deal(from, to, false, own, action);
  }

  /** As the other, given whether the last sample has the mark that ends a pass. */
  void deal(int from, int to, boolean marked, long[] own, Run action) {
    if (sampleBits > 0) {
      perSample.fill(own, from, to, sampleBits);
    }
    if (!hasGroups) {
      action.accept(from, to, 0, group);
      return;
    }
    int lanes = plan.lanes();
    for (int next = from; next < to; ) {
      int first = Math.multiplyExact(channel, lanes);
      if (channel == drawn) {
        drawWords(first);
      }
      if (place == 0 && channel == 0) {
        long factor = perGroup.next(shuffleBits);
        group.shuffle = factor == 0 && plan.keepsFactors() ? group.shuffle : factor;
      }
      // A lone signal's samples lie side by side, up to the end of its group.
      int run = lanes == 1 && plan.channels() == 1 ? Math.min(to - next, length - place) : 1;
      if (channel == 0) {
        group.nesting.draw(perPlace, place, run);
      }
      for (int lane = 0; lane < lanes; lane++, next += run) {
        group.word = words[first + lane];
        action.accept(next, next + run, place, group);
        words[first + lane] = group.word;
      }
      channel++;
      if ((channel == plan.channels() && plan.countsChannels()) || (marked && next == to)) {
        endPass(run);
      }
    }
  }

  /** For the lanes of the next channel. */
  private void drawWords(int first) {
    if (first == words.length) {
      words = Arrays.copyOf(words, Math.multiplyExact(2, first));
    }
    for (int lane = 0; lane < plan.lanes(); lane++) {
      words[first + lane] = perSignal.next(offsetBits);
    }
    drawn++;
  }

  /**
   * A draw group uses up the offsets of its last pass. Those that only a longer pass before it drew
   * serve the next group; carries never do.
   */
  private void endPass(int samples) {
    place += samples;
    if (place == length) {
      place = 0;
      drawn = plan.decision().scheme().carries() ? 0 : drawn - channel;
      System.arraycopy(words, channel * plan.lanes(), words, 0, drawn * plan.lanes());
    }
    channel = 0;
  }
}
