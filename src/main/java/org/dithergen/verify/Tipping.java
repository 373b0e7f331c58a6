package org.dithergen.verify;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Field;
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
  private final List<Field> fields;
  private final List<Behaviour.Reference> models;
  private final SplittableRandom random;

  /** Given what makes the model as it is after a reset. */
  Tipping(Design design, Supplier<Behaviour.Reference> model, SplittableRandom random) {
    this.fields = design.protocol().inputs().get(0).fields();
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
    int place = random.nextInt(near.input(0).length);
    PortFormat format = fields.get(place % fields.size()).format();
    long[] answer = models.get(0).answer(near).clone();
    long same = near.input(0)[place];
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

  private static Operation with(Operation operation, int place, long code) {
    long[] codes = operation.input(0).clone();
    codes[place] = code;
    return new Operation(operation.outputBeats(), false, codes);
  }
}
