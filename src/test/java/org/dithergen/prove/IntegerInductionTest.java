package org.dithergen.prove;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.List;
import java.util.SplittableRandom;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Netlist;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The integers that the solver sees are the netlist's bits, and its induction is a sound one. */
@Slow
class IntegerInductionTest {
  private static List<Answer> answers(ModuleBuilder m) {
    Netlist netlist = m.build().netlist();
    return netlist.checks().stream()
        .filter(goal -> goal.check().kind() == Check.Kind.ASSERTION)
        .map(goal -> Failable.get(() -> IntegerInduction.prove(netlist, goal, 20)))
        .toList();
  }

  private record Value(Signal signal, BigInteger number) {}

  /** Each result is worked out with BigInteger beside the logic; a neighbour of it must fail. */
  @ParameterizedTest
  @ValueSource(ints = {7})
  void everyOperatorWrapsAsItsBitsDo(int width) {
    SplittableRandom random = new SplittableRandom(width);
    for (int round = 0; round < 4; round++) {
      ModuleBuilder m = new ModuleBuilder("sums");
      Shape shape = new Shape(width, round % 2 == 1);
      Signal a = m.input("a", shape);
      Signal b = m.input("b", shape);
      BigInteger x = shape.wrap(BigInteger.valueOf(random.nextLong()));
      BigInteger y = shape.wrap(BigInteger.valueOf(random.nextLong()));
      m.assume(a.eq(m.constant(shape, x)).and(b.eq(m.constant(shape, y))), "the operands");
      BigInteger bits = Shape.unsigned(width).wrap(y);
      List<Value> values =
          List.of(
              new Value(a.add(b).add(b), x.add(y).add(y)),
              new Value(a.subtract(b).not(), x.subtract(y).not()),
              new Value(a.multiply(b), x.multiply(y)),
              new Value(a.negate().multiplyWrapping(b), x.negate().multiply(y)),
              new Value(
                  Claim.wide(a).subtract(Claim.wide(b)).shiftLeft(2).shiftRight(3),
                  x.subtract(y).shiftRight(1)),
              new Value(
                  concat(a.subtract(b), b).slice(1, width),
                  x.subtract(y).shiftLeft(width).add(bits).shiftRight(1)),
              new Value(mux(a.lt(b).xor(a.eq(b)), a, b), x.min(y)));
      for (Value value : values) {
        Shape own = value.signal.shape();
        m.assertThat(
            value.signal.eq(m.constant(own, own.wrap(value.number))),
            "right " + values.indexOf(value));
      }
      Value spoilt = values.get(random.nextInt(values.size()));
      Shape own = spoilt.signal.shape();
      m.assertThat(
          spoilt.signal.eq(m.constant(own, own.wrap(spoilt.number.add(BigInteger.ONE)))), "wrong");

      List<Answer> answers = answers(m);
      assertThat(answers.subList(0, values.size())).containsOnly(Answer.HOLDS);
      assertThat(answers).last().isEqualTo(Answer.FAILS);
    }
  }

  @Nightly
  @ParameterizedTest
  @ValueSource(ints = {3, 40})
  void soItDoesAtOtherWidths(int width) {
    everyOperatorWrapsAsItsBitsDo(width);
  }

  @ParameterizedTest
  @CsvSource({"0,100,HOLDS", "1,100,FAILS", "0,255,FAILS"})
  void aRunningSumIsAProductOnlyFromTheRightStartAndUntilItWraps(
      int start, int stop, Answer expected) {
    ModuleBuilder m = new ModuleBuilder("sum");
    Register step = m.register("step", 16);
    step.next(step);
    Register count = m.register("count", 8).resetTo(0);
    Register sum = m.register("sum", 24).resetTo(start);
    count.nextWhen(count.le(stop), count.add(1));
    sum.nextWhen(count.le(stop), sum.add(step.extend(24)));
    m.assertThat(sum.eq(count.multiply(step)), "a product");
    assertThat(answers(m)).containsExactly(expected);
  }

  @Test
  void anAssertionDoesNotLeanOnItselfOrOnALaterOneInItsCycle() {
    ModuleBuilder m = new ModuleBuilder("twice");
    Signal x = m.input("x", 8);
    m.assertThat(x.lt(9), "first").assertThat(x.lt(8), "second");
    assertThat(answers(m)).containsOnly(Answer.FAILS);
  }
}
