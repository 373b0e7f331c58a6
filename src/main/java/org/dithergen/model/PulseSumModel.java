package org.dithergen.model;

import java.util.Arrays;
import org.dithergen.Internal;
import org.dithergen.random.Generator;
import org.dithergen.signal.PulseFilter;
import org.dithergen.spec.Scheme;

/**
 * The counts of a filter on pulses. Term k has ⌊C(k) + t⌋ - ⌊C(k-1) + t⌋ slots with their sign,
 * where C is the running sum of N·w. Each slot adds the term's sample to a phase that starts at U,
 * and the count is the whole part of that.
 */
@Internal
public final class PulseSumModel {
  private final PulseFilter design;
  private final Scheme scheme;
  private final RandomSupply.Bits perSum;
  private final RandomSupply.Bits perSlot;
  private long cycles;

  /** Models the engine with these random bits. */
  public PulseSumModel(PulseFilter design, RandomSupply supply) {
    this.design = design;
    scheme = design.spec().scheme();
    int ofSlot = scheme.hasIndependentPulses() ? design.phaseBits() : 0;
    int ofSum = scheme.isRandom() ? design.fractionBits() + design.phaseBits() - ofSlot : 0;
    perSum = Draws.open(supply, Generator.Rate.FRAME, 0, ofSum);
    perSlot = Draws.open(supply, Generator.Rate.PULSE, 0, ofSlot);
  }

  /**
   * Returns each lane's count in pulses of the longest frame, given its samples and this sum's N.
   */
  public long[] sum(long[] weights, long[][] samples, int length) {
    long[] slots = slots(weights, length);
    int perCycle = design.slots().perCycle();
    cycles = 0;
    for (long term : slots) {
      cycles += Math.max(1, (Math.abs(term) + perCycle - 1) / perCycle);
    }
    long[] counts =
        scheme.hasIndependentPulses() ? independent(slots, samples) : carried(slots, samples);
    return Arrays.stream(counts).map(count -> count * (design.spec().length() / length)).toArray();
  }

  /** Returns the cycles that the terms of the latest sum took. */
  public long cycles() {
    return cycles;
  }

  private long[] slots(long[] weights, int length) {
    int point = design.filter().weightBits() - 1;
    long running = start(design.fractionBits()) << (point - design.fractionBits());
    long[] slots = new long[weights.length];
    for (int term = 0; term < slots.length; term++) {
      long before = running;
      running += length * weights[term];
      slots[term] = (running >> point) - (before >> point);
    }
    return slots;
  }

  /** A uniform fraction of so many bits, or else one half. */
  private long start(int bits) {
    return scheme.isRandom() ? perSum.next(bits) : (1L << bits) / 2;
  }

  private long[] carried(long[] slots, long[][] samples) {
    long phase = start(design.phaseBits());
    long[] counts = new long[samples.length];
    for (int lane = 0; lane < counts.length; lane++) {
      long total = phase;
      for (int term = 0; term < slots.length; term++) {
        total += slots[term] * samples[lane][term];
      }
      counts[lane] = total >> design.phaseBits();
    }
    return counts;
  }

  /** Every cycle draws a phase of its own, even that of a term with no slots. */
  private long[] independent(long[] slots, long[][] samples) {
    long[] counts = new long[samples.length];
    for (int term = 0; term < slots.length; term++) {
      for (long left = Math.max(1, Math.abs(slots[term])); left > 0; left--) {
        long phase = perSlot.next(design.phaseBits());
        for (int lane = 0; lane < counts.length; lane++) {
          counts[lane] +=
              (phase + Long.signum(slots[term]) * samples[lane][term]) >> design.phaseBits();
        }
      }
    }
    return counts;
  }
}
