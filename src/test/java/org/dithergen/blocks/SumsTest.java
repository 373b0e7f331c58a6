package org.dithergen.blocks;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.LongToDoubleFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.StochasticMode;
import org.dithergen.testing.Designs;
import org.dithergen.testing.FloatOracle;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Pairwise;
import org.dithergen.testing.PortDriver;
import org.dithergen.testing.Slow;
import org.dithergen.testing.SumOracle;
import org.dithergen.text.Spelling;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The models and the RTL of adder, fma and dot, each against exact arithmetic. */
@Execution(ExecutionMode.CONCURRENT)
class SumsTest {
  private static final String PLAIN = "nearest,nearest-even,toward-zero";
  private static final String RANDOM =
      "stochastic,stochastic stochastic-mode=a,stochastic stochastic-mode=b random-bits=3";
  private static final String BYTES = "e4m3,e5m2,e4m3fnuz,e5m2fnuz,ieee-e4m3,e3m2,e2m3,e2m1";

  private static final String[] WIDE = {
    "adder {from=bf16,from=fp16,from=fp32,from=fp32 to=e4m3,from=fp16 to=bf16,from=e5m2 to=fp32,from=bf16 to=fp16 saturate=true,from=bf16 to=e2m1} scheme={"
        + RANDOM
        + ","
        + PLAIN
        + "}",
    "fma {from=bf16,from=fp16,from=fp32,from=bf16 to=fp32,from=e4m3 to=bf16,from=fp16 addend=fp32 to=e5m2fnuz,from=e5m2 addend=e4m3 to=fp32,from=bf16 addend=fp16 saturate=true} scheme={"
        + PLAIN
        + ","
        + RANDOM
        + "}",
    "dot from={e4m3,e5m2,e2m1,e3m2,int8,uint4,int3,e4m3fnuz,mxfp4,mxfp8,mxfp8-e5m2,mxfp6-e2m3,mxint8,nvfp4} terms={2,5,16} {to=bf16,to=fp16,to=fp32,to=bf16 addend=fp32} scheme={"
        + RANDOM
        + ","
        + PLAIN
        + "}"
  };

  /** Is given an operation's codes and its random word, with what must come out. */
  private interface Case {
    void of(long[] codes, long word, long[] expected);
  }

  private static Design design(String line) {
    return Designs.of(line + " flags=true entropy=port");
  }

  /** A random scheme gets the least word that rounds up, and the one below. */
  private static void cases(Design design, Stream<long[]> operations, Case each) {
    SumOracle oracle = new SumOracle(design);
    Rounding scheme = design.settings().get(Parameters.ROUNDING).orElseThrow();
    int bits = design.conversion().decision().randomBits();
    StochasticMode mode = design.conversion().decision().mode();
    operations.forEach(
        codes -> {
          SumOracle.Value sum = SumOracle.sum(oracle.terms(codes));
          if (!scheme.isRandom()) {
            each.of(codes, 0, oracle.expected(sum, place -> FloatOracle.goesUp(scheme, place)));
            return;
          }
          long least = oracle.to.locate(sum.size()).leastWordUp(bits, mode);
          LongStream.of(least - 1, least)
              .filter(word -> word >= 0 && word < 1L << bits)
              .forEach(word -> each.of(codes, word, oracle.expected(sum, place -> word >= least)));
        });
  }

  private static void checkModel(Design design, Stream<long[]> operations) {
    long[] drawn = {0};
    Behaviour.Reference model =
        design.behaviour().reference((stream, bits, rate) -> count -> drawn[0]);
    cases(
        design,
        operations,
        (codes, word, expected) -> {
          drawn[0] = word;
          long[] answer = model.answer(new Operation(1, false, codes));
          if (!Arrays.equals(answer, expected)) {
            assertThat(answer)
                .as("%s with the word %s", Arrays.toString(codes), word)
                .isEqualTo(expected);
          }
        });
  }

  private static void checkRtl(Design design, Stream<long[]> operations) {
    List<long[]> sent = new ArrayList<>();
    List<long[]> due = new ArrayList<>();
    try (PortDriver rtl = new PortDriver(design)) {
      cases(
          design,
          operations,
          (codes, word, expected) -> {
            design.entropyPort().ifPresent(port -> rtl.entropy(BigInteger.valueOf(word)));
            rtl.send(codes);
            sent.add(codes);
            due.add(expected);
          });
      List<long[]> results = rtl.drain();
      assertThat(results).hasSameSizeAs(due).isNotEmpty();
      for (int i = 0; i < due.size(); i++) {
        if (!Arrays.equals(results.get(i), due.get(i))) {
          assertThat(results.get(i)).as(Arrays.toString(sent.get(i))).isEqualTo(due.get(i));
        }
      }
    }
  }

  /** An fma has each pair with one addend, and all addends in turn. */
  private static Stream<long[]> pairs(Design design) {
    int codes = 1 << design.conversion().from().bits();
    return LongStream.range(0, (long) codes * codes)
        .mapToObj(
            i ->
                Arrays.copyOf(
                    new long[] {i / codes, i % codes, (i * 37 + i / codes * 11) % codes},
                    design.protocol().operands().fields().size()));
  }

  /** Those that verify tries. */
  private static Stream<long[]> aimed(Design design, int count) {
    return Stream.generate(design.behaviour().stimulus(new SplittableRandom(1), count))
        .limit(count)
        .map(operation -> operation.input(0));
  }

  static Stream<String> someBytes() {
    return Pairwise.eachOnce(
        "adder from={" + BYTES + "} scheme={" + RANDOM + "," + PLAIN + "}",
        "fma from={e4m3,e5m2,e5m2fnuz} scheme={nearest-even,stochastic,toward-zero}");
  }

  static Stream<String> allBytes() {
    return Designs.expand("{adder,fma} from={" + BYTES + "} scheme={" + RANDOM + "," + PLAIN + "}");
  }

  static Stream<String> someWide() {
    return Pairwise.eachOnce(WIDE);
  }

  static Stream<String> moreWide() {
    return Pairwise.of(WIDE);
  }

  @Slow
  @ParameterizedTest
  @MethodSource("someBytes")
  void theModelIsRightOnEveryPairOfBytes(String line) {
    checkModel(design(line), pairs(design(line)));
  }

  @Nightly
  @ParameterizedTest
  @MethodSource("allBytes")
  void soIsTheRtlInEveryScheme(String line) {
    theModelIsRightOnEveryPairOfBytes(line);
    checkRtl(design(line), pairs(design(line)));
  }

  @ParameterizedTest
  @MethodSource("someWide")
  void bothAreRightOnAimedOperands(String line) {
    Design design = design(line);
    checkModel(design, aimed(design, 1500));
    checkRtl(design, aimed(design, 1500));
  }

  @Nightly
  @ParameterizedTest
  @MethodSource("moreWide")
  void andOnFarMoreOfThem(String line) {
    Design design = design(line);
    checkModel(design, aimed(design, 30_000));
    checkRtl(design, aimed(design, 30_000));
  }

  /** Each is worked out by hand. The flags are overflow, underflow, inexact and invalid. */
  @ParameterizedTest
  @CsvSource({
    "adder, 1 0x1p-8, 1, 0010",
    "adder, 0x1.02p0 0x1p-8, 0x1.04p0, 0010",
    "adder, 1 0x1.02p-8, 0x1.02p0, 0010",
    "adder, 1 -0x1.fep-1, 0x1p-8, 0000",
    "adder, 1 -0x1.02p-9, 0x1.fep-1, 0010",
    "adder scheme=toward-zero, 1 -0x1p-133, 0x1.fep-1, 0010",
    "adder, 0x1p-126 -0x1p-133, 0x1.fcp-127, 0000",
    "adder, 0x1.fep127 0x1p119, Infinity, 1010",
    "adder, 0x1.fep127 0x1.fep118, 0x1.fep127, 0010",
    "adder, -3 3, 0.0, 0000",
    "adder, -0.0 0.0, 0.0, 0000",
    "adder, -0.0 -0.0, -0.0, 0000",
    "adder, Infinity -Infinity, NaN, 0001",
    "adder, 5 -Infinity, -Infinity, 0000",
    "fma, 0x1.02p0 0x1.fcp-1 -1, -0x1p-14, 0000",
    "fma, 0x1.1p0 0x1.1p0 0x1p-133, 0x1.22p0, 0010",
    "fma, 0x1.1p0 0x1.1p0 0, 0x1.2p0, 0010",
    "fma, 0x1p127 2 -0x1.fep127, 0x1p120, 0000",
    "fma, 0x1p-133 0x1p127 0, 0x1p-6, 0000",
    "fma, 0x1p-100 -0x1p-100 0, -0.0, 0110",
    "fma, 0 0x1p127 0x1p-133, 0x1p-133, 0000",
    "fma, 0 Infinity 1, NaN, 0001",
    "fma, -2 0 -0.0, -0.0, 0000",
    "dot from=e5m2 terms=3, 57344 0x1p-16 -57344 57344 0x1p-16 57344 0, 0x1p-32, 0000",
    "dot from=mxfp4 terms=2, 6 -0.5 6 0.5 1 0x1p-100 0x1p98, 9.9375, 0000",
    "dot from=nvfp4 terms=2, 1 -1 2 2 -0.0 -1 1, 0.0, 0000",
    "dot from=int8 terms=2, -128 -128 -128 -128 0, 32768, 0000"
  })
  void aKnownCaseComesOut(String block, String operands, double result, String flags) {
    Design design = design(block + (block.contains("scheme") ? "" : " scheme=nearest-even"));
    long[] codes =
        design
            .calculation("a test")
            .nearest(Stream.of(operands.split(" ")).mapToDouble(Double::parseDouble).toArray());
    long[] expected =
        LongStream.concat(
                LongStream.of(FloatFormat.BF16.encode(result)),
                flags.chars().mapToLong(bit -> bit - '0'))
            .toArray();
    assertThat(design.reference().answer(new Operation(1, false, codes))).isEqualTo(expected);
    try (PortDriver rtl = new PortDriver(design)) {
      assertThat(rtl.send(codes).drain()).containsExactly(expected);
    }
  }

  @Test
  void fp32IsJavasFma() {
    Design design = Designs.of("fma from=fp32 scheme=nearest-even");
    Behaviour.Reference model = design.reference();
    LongToDoubleFunction number = FloatFormat.FP32::decode;
    aimed(design, 20_000)
        .forEach(
            codes ->
                assertThat(
                        (Float)
                            (float)
                                number.applyAsDouble(
                                    model.answer(new Operation(1, false, codes))[0]))
                    .isEqualTo(
                        (Float)
                            Math.fma(
                                (float) number.applyAsDouble(codes[0]),
                                (float) number.applyAsDouble(codes[1]),
                                (float) number.applyAsDouble(codes[2]))));
  }

  @ParameterizedTest
  @ValueSource(strings = {"adder", "adder from=fp32", "fma", "fma from=fp32", "dot from=mxfp4"})
  void verifyAimsAtEveryHardCase(String line) {
    Design design = Designs.of(line);
    SumOracle oracle = new SumOracle(design);
    int precision = oracle.to.format.mantissaBits() + 1;
    Map<String, Integer> counts = new TreeMap<>();
    aimed(design, 20_000)
        .forEach(
            codes -> {
              List<SumOracle.Value> terms = oracle.terms(codes);
              SumOracle.Value sum = SumOracle.sum(terms);
              FloatOracle.Between place = oracle.to.locate(sum.size());
              int first = terms.get(0).size().bitLength();
              int second = terms.get(1).size().bitLength();
              int length = sum.size().bitLength();
              boolean both = sum.isFinite() && first > 0 && second > 0;
              Map.of(
                      "ties", place.toHalf() == 0,
                      "cancellation", both && length > 0 && length < first - precision / 2,
                      "total cancellation", both && length == 0,
                      "far apart", both && Math.abs(first - second) > 2 * precision,
                      "subnormal", length > 0 && place.floor() >> (precision - 1) == 0,
                      "overflow", place.floor() > oracle.to.largest,
                      "minus zero", sum.isFinite() && length == 0 && sum.negative(),
                      "infinity", sum.infinite(),
                      "NaN", sum.nan())
                  .forEach((kind, holds) -> counts.merge(kind, holds ? 1 : 0, Integer::sum));
            });
    assertThat(counts).allSatisfy((kind, count) -> assertThat(count).as(kind).isGreaterThan(4));
  }

  /** 2^14 updates of 2^-16 take a quarter from a weight whose step is 2^-8. */
  @ParameterizedTest
  @CsvSource({
    "scheme=systematic, 0.75, 0.04",
    "scheme=stochastic, 0.75, 0.07",
    "scheme=feedback length=16384, 0.75, 0.004",
    "scheme=nearest-even, 1, 0",
    "scheme=stochastic random-bits=6, 1, 0"
  })
  void tinyUpdatesMoveAWeight(String options, double end, double within) {
    Behaviour.Reference model = Designs.of("adder " + options).reference();
    long weight = FloatFormat.BF16.encode(1);
    for (int step = 0; step < 1 << 14; step++) {
      weight =
          model
              .answer(
                  new Operation(1, false, new long[] {weight, FloatFormat.BF16.encode(-0x1p-16)}))[
              0];
    }
    assertThat(FloatFormat.BF16.decode(weight)).isCloseTo(end, Offset.offset(within));
  }

  @ParameterizedTest
  @CsvSource({
    "adder, -24",
    "adder random-bits=4 stochastic-mode=a, -11",
    "adder from=fp16 random-bits=8, -19"
  })
  void theDatasheetsLeastUpdateIsTheLeastThatIsSeen(String line, int exponent) {
    Design design = design(line + " scheme=stochastic");
    assertThat(design.notes())
        .contains("beside 1 it is " + Spelling.real(Math.scalb(1.0, exponent), 3));
    NumberFormat format = design.conversion().from();
    long update = format.encode(Math.scalb(1.0, exponent));
    try (PortDriver rtl = new PortDriver(design)) {
      rtl.entropy(
          BigInteger.ONE
              .shiftLeft(design.entropyPort().orElseThrow().width())
              .subtract(BigInteger.ONE));
      long one = format.encode(1);
      assertThat(rtl.send(one, update - 1).send(one, update + 1).drain(0))
          .containsExactly(one, one + 1);
    }
  }
}
