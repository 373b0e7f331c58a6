package org.dithergen.signal;

import org.dithergen.hdl.Shape;
import org.dithergen.random.Precision;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Slots;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;

/** A filter whose products are made on pulses. The width and N of its spec are its own. */
public record PulseFilter(Filter filter, StreamSpec spec, Slots slots) {
  private static final long MOST_SLOTS = 1 << 26;

  /** Refuses what the engine cannot do. */
  public PulseFilter {
    boolean endsWithItsOnes =
        switch (spec.scheme()) {
          case SYSTEMATIC, DETERMINISTIC, STOCHASTIC -> true;
          case DITHER, SOBOL -> false;
        };
    if (!endsWithItsOnes) {
      throw new SpecException(
          "a filter's frames end with their last one, which only systematic, deterministic and stochastic allow; use one of those");
    }
    if (spec.scheme().hasIndependentPulses() && slots.perCycle() > 1) {
      throw new SpecException(
          "a stochastic filter draws once a cycle, so --pulses would change its results; drop it, or use systematic");
    }
    if ((long) filter.stencil().weights() * spec.length() > MOST_SLOTS) {
      throw new SpecException(
          "N times the %s weights may be at most %s; lower -N"
              .formatted(filter.stencil().weights(), MOST_SLOTS));
    }
    if (spec.entropy() == Entropy.PORT
        && filter.stencil().inputs() * filter.stencil().outputs() > 1) {
      throw new SpecException(
          "with several channels there is no entropy port, since stalls decide when it would be read; use --seed");
    }
  }

  /** The bits of N·w that lie behind the point, at the shortest N. */
  public int fractionBits() {
    return Precision.fractionBits(filter.weightBits() - 1, slots.shortest());
  }

  /** The bits of a sample that lie behind the point. */
  public int phaseBits() {
    return filter.width() - 1;
  }

  /** The bits of a result. */
  public int countBits() {
    return Shape.bitsFor((long) filter.stencil().terms() * spec.length()) + 1;
  }
}
