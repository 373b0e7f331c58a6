package org.dithergen.catalog.signal;

import java.util.Optional;
import java.util.function.Function;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.model.Moments;
import org.dithergen.model.RandomSupply;

/** A calculation whose results depend on what came before. A double holds each exact value. */
abstract class SignalCalculation extends Calculation {
  SignalCalculation(Protocol protocol) {
    super(protocol);
  }

  /** The golden model from a reset on. */
  abstract Function<Operation, long[]> model(RandomSupply supply);

  /** Those of a result whose exact value is far from the ends of the range, if they are known. */
  abstract Optional<Moments> moments(double exact);

  @Override
  public final Reference reference(RandomSupply supply) {
    Function<Operation, long[]> model = model(supply);
    return new Reference() {
      @Override
      public long[] answer(Operation operation) {
        return model.apply(operation);
      }

      @Override
      public void compare(Operation operation, long[] outputs, Results results) {
        double[] exact = exactValues(codes(operation));
        for (int lane = 0; lane < exact.length; lane++) {
          results.add(lane, (double) outputs[lane], exact[lane]);
        }
      }

      @Override
      public Optional<Moments> theory(Operation operation, int place) {
        return moments(exactValues(codes(operation))[place]);
      }
    };
  }

  @Override
  public final Errors errorsAt(long[] codes) {
    double[] exact = exactValues(codes);
    return (row, place) -> (double) row[place] - exact[place];
  }

  @Override
  public final double squaredError(long[] codes, int place, double value) {
    return moments(exactValues(codes)[place])
        .map(known -> known.squaredDistance(value))
        .orElse(Double.NaN);
  }
}
