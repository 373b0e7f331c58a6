package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.Bits;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Decision;

/**
 * The indices whose bit n-1-k is bit k of the place, XOR a random flip. The samples of an aligned
 * run of 2^(k+1) share that flip. So each such run has one index in each of 2^(k+1) equal parts of
 * the range, in a random order. A draw group starts with no flips, since its offset is random.
 */
public final class NestedOrder {
  private NestedOrder() {}

  /**
   * The positions of a step's samples.
   *
   * @param prefix starts every name
   * @param place that of the step's first sample in its draw group
   * @param fresh the step's random bits, the first sample's lowest
   */
  public static List<Signal> positions(
      ModuleBuilder m,
      String prefix,
      Decision decision,
      Signal place,
      Signal fresh,
      int samples,
      DrawGroupSteps steps) {
    Register kept =
        m.comment(
                "Bit k is shared by an aligned run of 2^(k+1) samples, and flips bit k of their places.")
            .register(prefix + "flips", decision.flipBits())
            .resetTo(0);
    List<Signal> positions = new ArrayList<>();
    Signal flips = kept;
    int used = 0;
    for (int sample = 0; sample < samples; sample++) {
      String name = prefix + (samples == 1 ? "" : "term" + sample + "_");
      Signal own =
          sample == 0
              ? place
              : m.wire(
                  name + "place", place.add(Constants.named(m, name + "lead", "", place, sample)));
      Signal flipped = m.wire(name + "flipped_place", own.xor(flips.extend(own.width())));
      m.comment("From the index, which is the same with its bits reversed.");
      positions.add(
          m.wire(
              name + "nested_position",
              DrawGroupPosition.ofIndex(m, decision, Bits.reversed(flipped))));
      int bits = decision.flipBits(sample, samples);
      flips = renewed(m, name, flips, own, fresh.slice(used, bits));
      used += bits;
    }
    kept.nextWhen(steps.advance(), mux(steps.last(), 0, flips));
    return positions;
  }

  /** The place of each step's first sample, where a step takes so many. */
  public static Signal firstPlace(
      ModuleBuilder m, Decision decision, int samples, DrawGroupSteps steps) {
    int twos = Integer.numberOfTrailingZeros(samples);
    Register high =
        m.register("place_high", Precision.indexBits(decision.length()) - twos).resetTo(0);
    high.nextWhen(
        steps.advance(),
        mux(
            steps.last(),
            0,
            high.add(
                Constants.named(
                    m, "place_step", "", high, (samples >> twos) % (1L << high.width())))));
    return m.wire("place", concat(high, m.constant(twos, 0)));
  }

  private static Signal renewed(
      ModuleBuilder m, String name, Signal flips, Signal place, Signal fresh) {
    int bits = fresh.width();
    if (bits == 0) {
      return flips;
    }
    m.comment("Bit k: this sample is the last of a run of 2^(k+1).");
    Signal ending = m.wire(name + "runs_ending", place.low(bits).and(place.low(bits).add(1).not()));
    Signal low = flips.low(bits).and(ending.not()).or(fresh.and(ending));
    return m.wire(name + "next_flips", concat(flips.high(flips.width() - bits), low));
  }
}
