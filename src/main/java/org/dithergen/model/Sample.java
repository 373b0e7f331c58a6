package org.dithergen.model;

import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.dithergen.Internal;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Exact;
import org.dithergen.number.Operand;

/**
 * What is to be rounded.
 *
 * @param zero the steps that are added to a fixed-point result before it is held to its range
 */
@Internal
public record Sample(Exact value, Exact zero) {
  Sample(Exact value) {
    this(value, Exact.ZERO);
  }

  /** Those of a beat or of a scale group, given its operands' codes in the order of the ports. */
  public static List<Sample> ofCodes(Arithmetic arithmetic, long[] codes) {
    return all(arithmetic, codes.length, (operand, place) -> Codes.decode(operand, codes[place]));
  }

  /** The same for real operands, which their formats need not have. */
  public static List<Sample> ofNumbers(Arithmetic arithmetic, double[] numbers) {
    return all(
        arithmetic,
        numbers.length,
        (operand, place) ->
            Exact.ofAny(
                operand.role() == Operand.Role.SHIFT
                    ? Math.pow(2, -numbers[place])
                    : numbers[place]));
  }

  private static List<Sample> all(
      Arithmetic arithmetic, int inputs, BiFunction<Operand, Integer, Exact> values) {
    int shared = arithmetic.shared();
    int count = (inputs - shared) / (arithmetic.operands().size() - shared);
    List<Sample> samples = new ArrayList<>(count);
    for (int i = 0; i < count; i++) {
      int lane = i;
      samples.add(
          of(arithmetic, operand -> values.apply(operand, arithmetic.place(operand, lane, count))));
    }
    return samples;
  }

  private static Sample of(Arithmetic arithmetic, Function<Operand, Exact> values) {
    List<Exact> products = new ArrayList<>();
    for (List<Operand> factors : arithmetic.products()) {
      Exact product = values.apply(factors.get(0));
      for (int i = 1; i < factors.size(); i++) {
        product = product.times(values.apply(factors.get(i)));
      }
      products.add(product);
    }
    return new Sample(
        arithmetic.addend().isPresent()
            ? Exact.sum(List.of(Exact.sum(products), values.apply(arithmetic.addend().get())))
            : products.get(0),
        arithmetic.zero().map(values).orElse(Exact.ZERO));
  }

  /** What the result stands for, but for its rounding and its range. */
  public Exact moved() {
    return zero.isZero() ? value : Exact.sum(List.of(value, zero));
  }
}
