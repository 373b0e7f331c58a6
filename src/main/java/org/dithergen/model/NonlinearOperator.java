package org.dithergen.model;

import java.util.function.IntPredicate;
import org.dithergen.expr.Kernel;

/**
 * The operators that are not linear, as rules on the numbers of ones so far. These counts have no
 * limit, so agreement shows that the hardware's small counters lose nothing.
 */
final class NonlinearOperator implements IntPredicate {
  private final Kernel kernel;
  private final IntPredicate[] operands;
  private final long[] ones;
  private long slots;
  private long sent;

  private NonlinearOperator(Kernel kernel, IntPredicate[] operands) {
    this.kernel = kernel;
    this.operands = operands;
    this.ones = new long[operands.length];
  }

  /** The frame of a kernel's result, given those of its operands. */
  static IntPredicate of(Kernel kernel, IntPredicate[] operands) {
    return new NonlinearOperator(kernel, operands);
  }

  /** A one is sent wherever the count so far lags behind the operator's value. */
  @Override
  public boolean test(int slot) {
    boolean divides = kernel.operator() == Kernel.Operator.QUOTIENT;
    slots++;
    for (int index = 0; index < (divides ? 1 : operands.length); index++) {
      take(index, slot);
    }
    boolean lags =
        switch (kernel.operator()) {
          case SUM -> sent < total();
          case MINIMUM -> sent < Math.min(ones[0], ones[1]);
          case MAXIMUM -> sent < Math.max(ones[0], ones[1]);
          case DISTANCE -> sent < Math.abs(ones[0] - ones[1]);
          // The divisor moves only with the result, so its ones are those of their product.
          case QUOTIENT -> ones[1] < ones[0];
          case ROOT -> sent < Math.round(Math.sqrt((double) (slots * ones[0])));
        };
    if (lags) {
      sent++;
      if (divides) {
        take(1, slot);
      }
    }
    return lags;
  }

  private void take(int operand, int slot) {
    ones[operand] += operands[operand].test(slot) ? 1 : 0;
  }

  private long total() {
    long total = 0;
    for (int index = 0; index < ones.length; index++) {
      total += index < kernel.added() ? ones[index] : -ones[index];
    }
    return total;
  }
}
