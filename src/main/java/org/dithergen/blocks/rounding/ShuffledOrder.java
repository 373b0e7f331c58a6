package org.dithergen.blocks.rounding;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.GaloisField;

/**
 * The indices s_0 = 0 and s_j = a·α^(j-1) in GF(2^n): a maximal Galois LFSR that each draw group
 * loads with a random a. After an XOR with a random offset, any two samples have a uniform pair of
 * different indices.
 */
public final class ShuffledOrder {
  private static final String INDICES =
      "A draw group's indices are 0, a factor, and from there the states of a Galois LFSR.";

  private ShuffledOrder() {}

  /**
   * The positions of a step's samples.
   *
   * @param prefix starts every name
   * @param shuffle the draw group's random bits, which are read in its first step
   */
  public static List<Signal> positions(
      ModuleBuilder m,
      String prefix,
      Decision decision,
      Signal shuffle,
      int samples,
      DrawGroupSteps steps) {
    int bits = Precision.indexBits(decision.length());
    if (bits == 0) {
      return Collections.nCopies(samples, m.constant(DrawGroupPosition.width(decision), 0));
    }
    Signal factor = factor(m, prefix, shuffle, bits);
    m.comment(INDICES);
    Register state = m.register(prefix + "state", bits);
    Signal taps = taps(m, prefix, state);
    List<Signal> positions = new ArrayList<>();
    Signal index = m.wire(prefix + "index", mux(steps.first(), state.constant(0), state));
    for (int sample = 1; sample <= samples; sample++) {
      positions.add(DrawGroupPosition.ofIndex(m, decision, index));
      Signal next =
          sample == 1 ? mux(steps.first(), factor, shifted(state, taps)) : shifted(index, taps);
      index = sample < samples ? m.wire(prefix + "index" + sample, next) : next;
    }
    state.nextWhen(steps.advance(), index);
    return positions;
  }

  /**
   * The same for one sample a step, from only n random bits: if they are all zero, the last draw
   * group's factor stays. That takes a multiplexer less, and keeps the enables two gates deep.
   *
   * @param seed gives the factor that stays if the first draw group draws zeros
   * @param restart makes that factor 1
   */
  static Signal keepingFactor(
      ModuleBuilder m,
      Decision decision,
      Signal drawn,
      Signal seed,
      DrawGroupSteps steps,
      Signal restart) {
    Signal low = seed.low(drawn.width());
    Signal start =
        m.comment("Any value but 0.").wire("FIRST_FACTOR", mux(low.any(), low, low.constant(1)));
    Register state =
        m.comment(INDICES + "\nThat comes round to the factor as the draw group ends.")
            .register("state", drawn.width())
            .resetTo(start);
    m.comment("A factor must not be 0; in its place the last draw group's serves again.");
    Signal keeps = m.wire("keeps_factor", steps.first().and(drawn.any().not()));
    state.nextWhen(
        steps.advance().and(keeps.not()).or(restart),
        mux(
            restart,
            state.constant(1),
            mux(steps.first(), drawn, shifted(state, taps(m, "", state)))));
    return DrawGroupPosition.ofIndex(
        m, decision, m.wire("index", mux(steps.first(), state.constant(0), state)));
  }

  private static Signal taps(ModuleBuilder m, String prefix, Signal state) {
    return Constants.named(
        m,
        prefix + "taps",
        "What the top bit of an index turns into as it is shifted out.",
        state,
        GaloisField.reduction(state.width()));
  }

  private static Signal factor(ModuleBuilder m, String prefix, Signal shuffle, int bits) {
    if (shuffle.width() == 0) {
      return m.constant(1, 1);
    }
    Signal first = shuffle.low(bits);
    m.comment("Random, and never 0: if the low bits are, the others stand in, with a 1 appended.");
    return m.wire(
        prefix + "factor",
        mux(first.any(), first, concat(shuffle.high(bits - 1), m.constant(1, 1))));
  }

  /** Times α. */
  private static Signal shifted(Signal index, Signal taps) {
    return index.shiftLeft(1).xor(mux(index.msb(), taps, index.constant(0)));
  }
}
