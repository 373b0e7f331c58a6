package org.dithergen.model;

import java.math.BigInteger;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;

/**
 * What {@link DrawSchedule} deals in one pass over two channels or more, with none of the passes
 * before it gone through. Each generator jumps to its place, and nothing is kept for a channel.
 */
final class OnePass implements Dealer {
  private final RoundingPlan plan;
  private final int place;
  private final DrawGroup group;
  private final RandomSupply.Bits offsets;
  private final RandomSupply.Bits words;

  /** Given the pass, counted from 0, and the beats of each. The scheme must carry nothing. */
  OnePass(RoundingPlan plan, long pass, long beats) {
    this.plan = plan;
    Decision decision = plan.decision();
    long groups = pass / decision.length();
    place = (int) (pass % decision.length());
    offsets =
        after(
            groups,
            beats,
            Generator.Rate.PULSE,
            1,
            plan.lanes() * decision.offsetBits(),
            plan.channelLfsrBits());
    words =
        after(
            pass,
            beats,
            Generator.Rate.PULSE,
            0,
            plan.lanes() * decision.sampleBits(),
            plan.lfsrBits());
    group = new DrawGroup(0, plan.keepsFactors() ? factor(groups) : 0, new Nesting(decision));
    group.nesting.draw(
        after(
            groups,
            decision.length(),
            Generator.Rate.PULSE,
            Decision.FLIP_STREAM,
            decision.flipBits(),
            plan.lfsrBits()),
        0,
        place);
  }

  /**
   * A draw group that draws 0 keeps the factor before it. No generator gives many zeros in a row.
   */
  private long factor(long groups) {
    for (long earlier = groups; earlier >= 0; earlier--) {
      long drawn =
          after(earlier, 1, Generator.Rate.FRAME, 0, plan.shuffleBits(), plan.lfsrBits())
              .next(plan.shuffleBits());
      if (drawn != 0) {
        return drawn;
      }
    }
    return plan.firstFactor();
  }

  /** A stream, once it has given so many times so many draws. */
  private RandomSupply.Bits after(
      long times, long each, Generator.Rate rate, int stage, int bits, int lfsrBits) {
    BigInteger draws = BigInteger.valueOf(times).multiply(BigInteger.valueOf(each));
    return bits == 0
        ? count -> 0
        : LfsrJump.stream(
            Generator.of(Generator.streamName(rate, stage), bits, rate, lfsrBits),
            plan.seed(),
            draws);
  }

  @Override
  public void deal(int from, int to, long[] own, Run action) {
    int sampleBits = plan.decision().sampleBits();
    int offsetBits = plan.decision().offsetBits();
    if (sampleBits > 0) {
      words.fill(own, from, to, sampleBits);
    }
    if (!plan.decision().scheme().hasIndices()) {
      action.accept(from, to, 0, group);
      return;
    }
    for (int sample = from; sample < to; sample++) {
      group.word = offsets.next(offsetBits);
      action.accept(sample, sample + 1, place, group);
    }
  }
}
