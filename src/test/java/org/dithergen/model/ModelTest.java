package org.dithergen.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Strides;
import org.dithergen.run.Engine;
import org.dithergen.spec.Format;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Permutation;
import org.dithergen.spec.Rounding;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;
import org.dithergen.spec.Variant;
import org.dithergen.testing.Designs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The models against the mathematics, with no hardware. */
class ModelTest {
  /** With a prime period, x^(2^n) = x modulo the polynomial shows that it is primitive. */
  @Test
  void everyGeneratorHasItsFullPeriod() {
    Set<List<Integer>> polynomials = new HashSet<>();
    for (Generator.Rate rate : Generator.Rate.values()) {
      for (int bits = 1; bits <= 100; bits++) {
        Generator generator = Generator.of("any", bits, rate, 1).get(0);
        polynomials.add(
            Stream.concat(Stream.of(generator.degree(), 0), generator.taps().stream()).toList());
      }
    }
    assertThat(polynomials).hasSize(8);
    for (List<Integer> terms : polynomials) {
      int degree = terms.get(0);
      BigInteger modulus =
          terms.stream().map(BigInteger.ONE::shiftLeft).reduce(BigInteger.ZERO, BigInteger::or);
      BigInteger power = BigInteger.TWO;
      for (int i = 0; i < degree; i++) {
        // Squaring over GF(2) spreads the bits out.
        power = new BigInteger(power.toString(2), 4);
        while (power.bitLength() > degree) {
          power = power.xor(modulus.shiftLeft(power.bitLength() - degree - 1));
        }
      }
      assertThat(power).as("%s", terms).isEqualTo(BigInteger.TWO);
      assertThat(BigInteger.ONE.shiftLeft(degree).subtract(BigInteger.ONE).isProbablePrime(50))
          .isTrue();
    }
  }

  @Test
  void neighbouringSeedsAndWordsAreUnrelated() {
    long[][] words =
        LongStream.range(0, 3)
            .mapToObj(
                seed ->
                    LongStream.generate(new RandomSourceModel(8, seed)::next)
                        .limit(20_001)
                        .toArray())
            .toArray(long[][]::new);
    ToDoubleFunction<IntToDoubleFunction> mean =
        each ->
            IntStream.range(0, 20_000).mapToDouble(each).average().orElseThrow()
                / (255 * 255 / 12.0);
    assertThat(mean.applyAsDouble(i -> (words[0][i] - 127.5) * (words[0][i] - 127.5)))
        .isCloseTo(1, within(0.03));
    assertThat(mean.applyAsDouble(i -> (words[1][i] - 127.5) * (words[2][i] - 127.5)))
        .isCloseTo(0, within(0.03));
    assertThat(mean.applyAsDouble(i -> (words[0][i] - 127.5) * (words[0][i + 1] - 127.5)))
        .isCloseTo(0, within(0.03));
  }

  static Stream<String> closedForms() {
    return Designs.expand(
        "{encoder,encoder format=spread,multiplier,averager} scheme={stochastic,deterministic,dither,systematic} width=12 length={7,16}");
  }

  @ParameterizedTest
  @MethodSource("closedForms")
  void closedFormsMatchTheSamples(String line) {
    Design design = Designs.of(line);
    Calculation block = design.calculation("a test");
    for (long[] pair : List.of(new long[] {700, 3333}, new long[] {3001, 1500})) {
      long[] operands = Arrays.copyOf(pair, block.operands().size());
      double[] counts = Designs.counts(design, Engine.MODEL, 30_000, operands);
      Moments theory = design.reference().theory(block.operation(operands, true), 0).orElseThrow();
      assertThat(StatUtils.mean(counts))
          .isCloseTo(theory.mean(), within(Designs.tolerance(counts)));
      double[] squares =
          Arrays.stream(counts).map(count -> Math.pow(count - theory.mean(), 2)).toArray();
      assertThat(StatUtils.mean(squares))
          .isCloseTo(theory.variance().orElseThrow(), within(Designs.tolerance(squares)));
    }
  }

  /**
   * The paper's definition: for x = 0.3 and N = 8, n = 2 and δ = 0.4/6; for 0.7, n = 6 and δ =
   * 0.4/6.
   */
  @Test
  void ditherFramesFollowBothBranches() {
    EncoderModel encoder = new EncoderModel(StreamSpec.of(Scheme.DITHER, 20, 8), Format.UNARY);
    for (double x : List.of(0.3, 0.7)) {
      List<boolean[]> frames =
          Stream.generate(() -> encoder.encode(Math.round(x * (1 << 20)))).limit(40_000).toList();
      IntToDoubleFunction chance =
          x < 0.5 ? slot -> slot < 2 ? 1 : 0.4 / 6 : slot -> slot < 6 ? 1 - 0.4 / 6 : 0;
      for (int slot = 0; slot < 8; slot++) {
        int at = slot;
        assertThat(frames.stream().filter(frame -> frame[at]).count() / 40_000.0)
            .isCloseTo(chance.applyAsDouble(slot), within(0.005));
      }
      assertThat(frames.stream().filter(frame -> frame[3] && frame[4]).count() / 40_000.0)
          .isCloseTo(Math.pow(chance.applyAsDouble(3), 2), within(x < 0.5 ? 0.0015 : 0.007));
    }
  }

  @Test
  void theSpreaderSpacesItsOnesEvenlyAndFairly() {
    SpreaderModel spreader = new SpreaderModel(10, 1);
    int[] hits = new int[10];
    for (int trial = 0; trial < 20_000; trial++) {
      boolean[] frame = spreader.spread(3);
      int[] ones = IntStream.range(0, 10).filter(slot -> frame[slot]).toArray();
      assertThat(ones).hasSize(3);
      assertThat(List.of(ones[1] - ones[0], ones[2] - ones[1])).isSubsetOf(3, 4);
      Arrays.stream(ones).forEach(slot -> hits[slot]++);
    }
    assertThat(Arrays.stream(hits)).allSatisfy(count -> assertThat(count).isBetween(5750, 6250));
  }

  @ParameterizedTest
  @ValueSource(ints = {16, 100, 784})
  void stridesHaveSmallContinuedFractions(int length) {
    BigInteger a = BigInteger.valueOf(Strides.of(length).left());
    BigInteger b = BigInteger.valueOf(Strides.of(length).right());
    BigInteger n = BigInteger.valueOf(length);
    for (BigInteger stride : List.of(a, b, b.multiply(a.modInverse(n)).mod(n))) {
      int whole = length;
      for (int part = stride.intValue(); part > 0; ) {
        assertThat(whole / part).isLessThanOrEqualTo(4);
        int rest = whole % part;
        whole = part;
        part = rest;
      }
      assertThat(whole).isOne();
    }
  }

  @Test
  void permutationsVisitEveryIndex() {
    Function<Permutation, List<Integer>> order =
        each ->
            Stream.generate(new IndexCounterModel(each)::next).limit(each.length() + 1L).toList();
    assertThat(order.apply(Permutation.identity(3))).containsExactly(0, 1, 2, 0);
    assertThat(order.apply(Permutation.strided(5, 3))).containsExactly(0, 3, 1, 4, 2, 0);
    assertThat(order.apply(Permutation.bitReversal(8))).containsExactly(0, 4, 2, 6, 1, 5, 3, 7, 0);
    assertThat(order.apply(Permutation.bitReversal(1))).containsExactly(0, 0);
  }

  @Test
  void aMatrixThatIsRefusedLeavesTheOneBefore() {
    MatmulModel model =
        new MatmulModel(
            new MatmulSpec(Rounding.NEAREST, 8, 4, 2, 2, Variant.SEPARATE, false, 1, 1));
    model.load(new long[][] {{1, 200}, {3, 4}});
    long[] before = model.multiply(new long[] {255, 128});
    assertThatThrownBy(() -> model.load(new long[][] {{1, 999}, {3, 4}}))
        .isInstanceOf(SpecException.class);
    assertThat(model.multiply(new long[] {255, 128})).isEqualTo(before);
  }
}
