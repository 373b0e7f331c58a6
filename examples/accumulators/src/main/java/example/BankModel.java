package example;

import java.util.function.UnaryOperator;
import org.dithergen.model.RounderModel;
import org.dithergen.sim.Beat;
import org.dithergen.spec.RounderSpec;

/** What the bank answers to each step, from a reset on. */
public final class BankModel implements UnaryOperator<Beat> {
  private static final long LIMIT = 1L << (Bank.EXACT_BITS - 1);

  private final RounderModel rounder;
  private final long[] sums = new long[Bank.COUNT];
  private int index;

  /** Starts with every sum at 0. */
  public BankModel(RounderSpec rounding) {
    rounder = new RounderModel(rounding);
  }

  @Override
  public Beat apply(Beat in) {
    long exact = (sums[index] << Bank.FRACTION_BITS) + in.get("step");
    long sum = rounder.round(Math.max(-LIMIT, Math.min(LIMIT - 1, exact)));
    sums[index] = sum;
    index = (index + 1) % Bank.COUNT;
    return Beat.of("sum", sum).and("out_last", in.get("in_last"));
  }

  /** Returns an accumulator as it stands. */
  public long sum(int accumulator) {
    return sums[accumulator];
  }
}
