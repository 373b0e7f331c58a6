package org.dithergen.verify;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.hdl.Shape;

/**
 * Moves operands to where the answer tips over under the very draws that they will meet. A
 * comparison that is off by one shows only there, which a random operand of W bits finds once in
 * 2^W tries.
 *
 * <p>A model cannot be asked twice about one place in its sequence. So each step of the bisection
 * has a model of its own, and all go along in step.
 */
final class Tipping {
  private final Calculation block;
  private final List<Behaviour.Reference> models;
  private final SplittableRandom random;

  /** Given what makes the model as it is after a reset. */
  Tipping(Design design, Supplier<Behaviour.Reference> model, SplittableRandom random) {
    this.block = design.calculation().orElseThrow();
    this.models = Stream.generate(model).limit(cost(design).orElseThrow()).toList();
    this.random = random;
  }

  /**
   * The model's answers that one operation takes; nothing if the design does not just take numbers
   * and answer them.
   */
  static OptionalInt cost(Design design) {
    return design.calculation().stream()
        .flatMap(block -> block.operands().stream())
        .mapToInt(
            field ->
                1 + Shape.bitsFor(field.format().largestCode() - field.format().smallestCode()))
        .max();
  }

  /**
   * The next operation: this one, with one operand moved to just before or after the nearest such
   * point above or below.
   */
  Operation next(Operation near) {
    long[] codes = block.codes(near);
    int place = random.nextInt(codes.length);
    PortFormat format = block.operands().get(place % block.operands().size()).format();
    long[] answer = models.get(0).answer(near).clone();
    long same = codes[place];
    long other = random.nextBoolean() ? format.largestCode() : format.smallestCode();
    for (Behaviour.Reference model : models.subList(1, models.size())) {
      long middle = format.halfWay(same, other);
      if (Arrays.equals(model.answer(with(near, place, middle)), answer)) {
        same = middle;
      } else {
        other = middle;
      }
    }
    return with(near, place, random.nextBoolean() ? same : other);
  }

  private Operation with(Operation operation, int place, long code) {
    long[] codes = block.codes(operation).clone();
    codes[place] = code;
    return block.operation(codes, block.marks(operation), false);
  }
}
