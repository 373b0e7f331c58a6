package org.dithergen.catalog.filter;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.stream.StreamBounds;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.model.PulseSumModel;
import org.dithergen.model.RandomSupply;
import org.dithergen.signal.PulseFilter;
import org.dithergen.signal.Stencil;

/** That of the filters on pulses. */
record PulseSummation(PulseFilter design) implements Summation {
  @Override
  public Model model(RandomSupply supply) {
    PulseSumModel golden = new PulseSumModel(design, supply);
    return new Model() {
      @Override
      public long[] sum(long[] weights, long[][] samples, long log2Length) {
        return golden.sum(weights, samples, design.slots().lengthAt(log2Length));
      }

      @Override
      public int spared() {
        return slowest() - (int) golden.cycles();
      }
    };
  }

  private int terms() {
    return design.filter().stencil().terms();
  }

  private int slowest() {
    return terms() * design.slots().cycles();
  }

  @Override
  public int spared(double gain) {
    return Math.max(0, slowest() - terms() - (int) (gain * design.slots().cycles()));
  }

  @Override
  public long one() {
    return design.spec().length();
  }

  @Override
  public List<Field> lengthPort() {
    return StreamDefinitions.lengthPort(design.slots());
  }

  /**
   * Summing by parts, the weights' remainders cost the sum of (f - 1/2) times each step from one
   * sample to the next, where f is the remainder between them, and there is a 0 at both ends.
   */
  @Override
  public double bound(long[] weights, long[] samples, long log2Length) {
    int length = design.slots().lengthAt(log2Length);
    long pulse = 1L << (design.filter().weightBits() - 1);
    long steps = 0;
    if (Arrays.stream(weights).anyMatch(weight -> length * weight % pulse != 0)) {
      long before = 0;
      for (long sample : ArrayUtils.add(samples, 0)) {
        steps += Math.abs(sample - before);
        before = sample;
      }
    }
    return worst(Math.scalb((double) steps, -design.filter().width()), length)
        .worst()
        .orElse(Double.POSITIVE_INFINITY);
  }

  /** At any weights and samples. */
  Bounds bounds() {
    return worst(design.fractionBits() == 0 ? 0 : terms(), design.slots().shortest());
  }

  /** Given what the remainders can cost; the phase that is left over comes on top. */
  private Bounds worst(double remainders, int length) {
    return StreamBounds.of(design.spec(), 0, remainders + 0.5, remainders + 1)
        .times((double) design.spec().length() / length);
  }

  /** For the datasheet, given the stated interval. */
  String notes(int interval) {
    Stencil stencil = design.filter().stencil();
    int perCycle = design.slots().perCycle();
    int fixed = (interval - stencil.inputs()) / stencil.outputs() - slowest();
    return """

        The weights decide the time. A term takes N·|w| slots, rounded up or down, at %s a cycle, and at least one cycle.
        A sum takes %s cycles more than its terms. The table under Timing is for weights that are all -1.
        """
        .formatted(perCycle, fixed);
  }
}
