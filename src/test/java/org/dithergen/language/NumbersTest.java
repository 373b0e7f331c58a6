package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.Map;
import java.util.function.LongUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.hdl.Cases;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.sim.Cycles;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;

/** A number stands wherever a signal of known shape does, and is held to that shape. */
class NumbersTest {
  private final ModuleBuilder m = new ModuleBuilder("top");

  /** What each output shows for every value of a signed input of 4 bits, a cycle after it came. */
  private void assertGives(Map<String, LongUnaryOperator> outputs) {
    try (Simulation simulation = Testbench.of(m.build()).simulator(Simulator.BUILTIN).start()) {
      Cycles batch = simulation.cycles(32);
      IntStream.range(0, 32).forEach(cycle -> batch.port("x").set(cycle, cycle / 2 - 8));
      simulation.run(batch);
      outputs.forEach(
          (name, expected) ->
              assertThat(IntStream.range(0, 16).mapToLong(i -> batch.port(name).get(2 * i + 1)))
                  .as(name)
                  .containsExactlyElementsOf(
                      LongStream.range(-8, 8).map(expected).boxed().toList()));
    }
  }

  @Test
  void operatorsTakeNumbers() {
    Signal x = m.input("x", Shape.signed(4));
    m.output("bits", x.and(3).or(-8).xor(1));
    m.output("grown", x.addGrowing(7).subtractGrowing(-16));
    m.output("clamped", x.addSaturating(5).subtractSaturating(7));
    m.output("signed_product", x.multiply(-8));
    m.output("product", x.asUnsigned().multiply(100));
    m.output("nothing", x.multiply(0));
    m.output("wrapped", x.asUnsigned().multiplyWrapping(3));
    m.output("chosen", mux(x.lt(0), 0, mux(x.lt(5), x, -1)));
    m.output("table_word", Cases.of(x).when(1, 7).when(2, x).otherwise(-3));
    assertGives(
        Map.of(
            "bits",
            v -> ((v & 3) | -8) ^ 1,
            "grown",
            v -> v + 23,
            "clamped",
            v -> Math.max(-8, Math.min(7, v + 5) - 7),
            "signed_product",
            v -> -8 * v,
            "product",
            v -> 100 * (v & 15),
            "nothing",
            v -> 0,
            "wrapped",
            v -> 3 * v & 15,
            "chosen",
            v -> v < 0 ? 0 : v < 5 ? v : -1,
            "table_word",
            v -> v == 1 ? 7 : v == 2 ? 2 : -3));
  }

  @Test
  void whateverIsDrivenTakesANumber() {
    Signal x = m.input("x", Shape.signed(4));
    ModuleBuilder inner = new ModuleBuilder("adder");
    inner.output(
        "sum",
        inner
            .input("a", Shape.signed(5))
            .add(inner.parameter("B", Shape.signed(5), BigInteger.ZERO)));
    m.output(
        "sum", m.instance("adder", inner.build()).connect("a", -9).parameter("B", 4).output("sum"));
    Wire tied = m.wire("tied", 3);
    tied.drive(5);
    m.output("five", tied);
    m.output("six", m.register("constant", 3).next(6));
    m.output("seen", m.register("sticky", 1).resetTo(0).nextWhen(x.eq(2), 1));
    m.output("sign", m.register("negative", 2).when(x.lt(0), 2).otherwise(1));
    Memory ram = m.ram("words", Shape.unsigned(4), 2);
    ram.write(x.bit(0).not(), m.constant(1, 0), 9);
    m.output("word", mux(x.eq(-8), 9, ram.read("read", 1, m.constant(1, 0))));
    assertGives(
        Map.of(
            "sum",
            v -> -5,
            "five",
            v -> 5,
            "six",
            v -> 6,
            "seen",
            v -> v >= 2 ? 1 : 0,
            "sign",
            v -> v < 0 ? 2 : 1,
            "word",
            v -> 9));
  }

  @Test
  void aHandshakeCanBeTied() {
    Receiver in = m.receiver("in");
    in.ready(1);
    m.receiver("other").stream().ready(0);
    m.sender("out").valid(1);
    assertThat(Verilog.emit(m.build()).get("top.v"))
        .contains("in_ready = 1'b1", "other_ready = 1'b0", "out_valid = 1'b1");
  }

  @Test
  void aNumberThatDoesNotFitIsRefused() {
    Signal x = m.input("x", 4);
    assertThatThrownBy(() -> x.and(16))
        .hasMessageContainingAll("NumbersTest.java", "16 does not fit", "'x'");
    assertThatThrownBy(() -> x.multiply(-1)).hasMessageContaining("asSigned()");
    assertThatThrownBy(() -> Cases.of(x).when(1, 99).otherwise(x))
        .hasMessageContaining("99 does not fit");
    assertThatThrownBy(() -> Cases.of(x).when(1, 2).otherwise(3))
        .hasMessageContaining("constant(width, 3)");
  }
}
