package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.dithergen.blocks.Floating;
import org.dithergen.hdl.ElaborationException;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.model.FloatingModel;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.Testbench;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.StochasticMode;
import org.dithergen.testing.FloatOracle;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.dithergen.verilog.Verilog;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Users' own floating-point expressions, against their model and against exact arithmetic. */
class FloatingTest {
  private static final List<FloatFormat> FORMATS =
      List.of(
          FloatFormat.BF16,
          FloatFormat.FP16,
          FloatFormat.E4M3,
          FloatFormat.E5M2,
          FloatFormat.E5M2FNUZ,
          FloatFormat.E2M1);

  private static final int RANDOM_BITS = 5;

  /**
   * One expression three times over: as hardware, in the model, and in decimals, if it is finite.
   */
  private record Both(
      Floating hardware, Function<Beat, FloatingModel> model, Function<Beat, BigDecimal> exact) {
    Both join(
        Both other,
        BinaryOperator<Floating> inLogic,
        BinaryOperator<FloatingModel> inModel,
        BinaryOperator<BigDecimal> inDecimals) {
      return new Both(
          inLogic.apply(hardware, other.hardware),
          in -> inModel.apply(model.apply(in), other.model.apply(in)),
          in -> inDecimals.apply(exact.apply(in), other.exact.apply(in)));
    }
  }

  private static Both expression(List<Both> leaves, int operators, Random random) {
    if (operators == 0) {
      return leaves.get(random.nextInt(leaves.size()));
    }
    int first = random.nextInt(operators);
    Both left = expression(leaves, first, random);
    Both right = expression(leaves, operators - 1 - first, random);
    return switch (random.nextInt(4)) {
      case 0 -> left.join(right, Floating::add, FloatingModel::add, BigDecimal::add);
      case 1 -> left.join(right, Floating::subtract, FloatingModel::subtract, BigDecimal::subtract);
      case 2 ->
          left.join(
              right,
              (x, y) -> x.add(y).negate(),
              (x, y) -> x.add(y).negate(),
              (x, y) -> x.add(y).negate());
      default ->
          left.join(right, Floating::multiply, FloatingModel::multiply, BigDecimal::multiply);
    };
  }

  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anyExpressionIsRoundedOnce(int seed) {
    Random random = new Random(seed);
    List<FloatFormat> formats = random.ints(4, 0, FORMATS.size()).mapToObj(FORMATS::get).toList();
    FloatFormat to = formats.get(3);
    ModuleBuilder m = new ModuleBuilder("d");
    Receiver in = m.receiver("in");
    List<Both> leaves = new ArrayList<>();
    for (FloatFormat format : formats.subList(0, 3)) {
      String port = "x" + leaves.size();
      leaves.add(
          new Both(
              Floating.of(m, format, in.data(port, format.bits())),
              beat -> FloatingModel.of(format, beat.get(port)),
              beat -> new BigDecimal(format.decode(beat.get(port)))));
    }
    Signal word = in.data("word", RANDOM_BITS);
    Both value = expression(leaves, seed % 5, random);
    Pipeline pipeline = m.pipeline(in, m.sender("out"));
    Signal nearest = value.hardware.round("plain", to, Rounding.NEAREST_EVEN);
    Signal drawn = value.hardware.pipelined(pipeline, seed % 7).round("piped", to, word);
    assertThat(pipeline.output("nearest", nearest).output("drawn", drawn).end())
        .isEqualTo(seed % 7 + 1);

    List<Beat> inputs = Stream.generate(() -> beat(formats, random)).limit(150).toList();
    Testbench.of(m.build())
        .simulator(Simulator.BUILTIN)
        .check(
            inputs,
            beat ->
                Beat.of("nearest", value.model.apply(beat).round(to, Rounding.NEAREST_EVEN))
                    .and(
                        "drawn", value.model.apply(beat).round(to, beat.get("word"), RANDOM_BITS)));
    assertThat(inputs)
        .filteredOn(
            beat ->
                IntStream.range(0, 3)
                    .allMatch(i -> Double.isFinite(formats.get(i).decode(beat.get("x" + i)))))
        .isNotEmpty()
        .allSatisfy(beat -> isRight(value, beat, new FloatOracle(to)));
  }

  /** Sizes that the oracle cannot hold are made odd, which changes no rounding. */
  private static void isRight(Both value, Beat beat, FloatOracle to) {
    BigDecimal size =
        value.exact.apply(beat).abs().multiply(BigDecimal.valueOf(2).pow(FloatOracle.POINT));
    BigInteger whole = size.toBigInteger();
    FloatOracle.Between place =
        to.locate(size.compareTo(new BigDecimal(whole)) == 0 ? whole : whole.setBit(0));
    boolean up = beat.get("word") >= place.leastWordUp(RANDOM_BITS, StochasticMode.C);
    long expected =
        to.code(value.exact.apply(beat).signum() < 0, place.floor() + (up ? 1 : 0), false);
    assertThat(
            to.format.decode(
                    value.model.apply(beat).round(to.format, beat.get("word"), RANDOM_BITS))
                + 0.0)
        .usingComparator(Double::compare)
        .isEqualTo(to.format.decode(expected) + 0.0);
  }

  /** Often near 1, so that terms cancel; else a special value or any code. */
  private static Beat beat(List<FloatFormat> formats, Random random) {
    Beat beat = Beat.of("word", random.nextInt(1 << RANDOM_BITS));
    for (int i = 0; i < 3; i++) {
      FloatFormat format = formats.get(i);
      double sign = random.nextBoolean() ? 1 : -1;
      beat =
          beat.and(
              "x" + i,
              switch (random.nextInt(8)) {
                case 0 ->
                    format.encode(sign * (random.nextBoolean() ? 0 : Double.POSITIVE_INFINITY));
                case 1, 2, 3 -> random.nextInt(1 << format.bits());
                default -> format.encode(sign) + random.nextInt(-2, 3);
              });
    }
    return beat;
  }

  @Slow
  @Test
  void aNestOfSumsIsCleanVerilog(@TempDir Path folder) throws IOException {
    ModuleBuilder m = new ModuleBuilder("d");
    Floating a = Floating.of(m, FloatFormat.E4M3, m.input("a", 8));
    Floating b = Floating.of(m, FloatFormat.E5M2, m.input("b", 8));
    Floating exact = a.add(b).multiply(a.subtract(b)).add(a);
    m.output("y", exact.round("squares", FloatFormat.BF16, Rounding.NEAREST));
    Map<String, String> files = Verilog.emit(m.build());
    assertThat(String.join("", files.values()))
        .contains("Rounds (x0 + x1) * (x0 - x1) + x0 to bf16.");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(folder.resolve(file.getKey()), file.getValue());
    }
    Run.in(folder, "verilator --lint-only -Wall", String.join(" ", files.keySet())).ok();
  }

  @Test
  void aMistakeNamesItsLine() {
    ModuleBuilder m = new ModuleBuilder("d");
    Signal code = m.input("code", 16);
    Floating x = Floating.of(m, FloatFormat.BF16, code);
    Map.<String, ThrowingCallable>of(
            "a code of e4m3 has 8", () -> Floating.of(m, FloatFormat.E4M3, code),
            "needs random bits", () -> x.round("r", FloatFormat.BF16, Rounding.STOCHASTIC),
            "1..32 random ones", () -> x.round("r", FloatFormat.BF16, code.repeat(3)),
            "0..32 stages", () -> x.pipelined(m.pipeline(), 33).round("r", FloatFormat.BF16, code))
        .forEach(
            (message, mistake) ->
                assertThatThrownBy(mistake)
                    .isInstanceOf(ElaborationException.class)
                    .hasMessageContainingAll(message, "FloatingTest.java:"));
  }
}
