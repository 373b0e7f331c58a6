package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Exact;
import org.dithergen.number.Operand;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/** The exact sum of the products of narrow elements, in fixed point, times their scales. */
final class DotProduct {
  private static final String NAME = "dot";

  private final ModuleBuilder m;
  private final Pipeline pipeline;
  private final NumberFormat format;
  private final ElementProduct parts;
  private final List<Instance> products = new ArrayList<>();

  private DotProduct(
      ModuleBuilder m,
      Pipeline pipeline,
      NumberFormat format,
      List<Signal> a,
      List<Signal> b,
      Signal negated) {
    this.m = m;
    this.pipeline = pipeline;
    this.format = format;
    parts = new ElementProduct(format, negated.width() > 0);
    m.section("Multiply the elements");
    for (int i = 0; i < a.size(); i++) {
      products.add(
          m.instance("multiply" + i, parts.multiply)
              .connect("a", a.get(i))
              .connect("b", b.get(i))
              .connect(ElementProduct.NEGATED, negated));
    }
  }

  /** Given the code of each operand. */
  static Term place(
      ModuleBuilder m, Pipeline pipeline, Arithmetic arithmetic, Function<Operand, Signal> codes) {
    IntFunction<List<Signal>> factors =
        place -> arithmetic.products().stream().map(each -> codes.apply(each.get(place))).toList();
    Function<Signal, DotProduct> elements =
        negated ->
            new DotProduct(
                m, pipeline, arithmetic.from(), factors.apply(0), factors.apply(1), negated);
    if (arithmetic.scale().isEmpty()) {
      return elements.apply(m.constant(0, 0)).sum(m.constant(1, 0), m.constant(1, 0));
    }
    m.section("Multiply the scales");
    Signal first = factors.apply(2).get(0);
    Signal second = factors.apply(3).get(0);
    return switch (arithmetic.scale().get()) {
      case E8M0 -> {
        Signal nan = m.wire("scales_nan", first.all().or(second.all()));
        Exponent scales =
            Exponent.ofScale(first).plus(m, "scales_exponent", Exponent.ofScale(second));
        Term sum = elements.apply(m.constant(0, 0)).sum(nan, m.constant(1, 0));
        yield new Term(
            NAME,
            sum.number().with(scales.raised(sum.exponent().least())),
            sum.zero(),
            sum.width() - 1);
      }
      case E4M3 -> {
        Term scales =
            Term.decode(m, "a_scale", FloatFormat.E4M3, first)
                .times(
                    m,
                    "scales",
                    Term.decode(m, "b_scale", FloatFormat.E4M3, second),
                    () -> {},
                    () -> {});
        Term sum = elements.apply(scales.sign()).sum(m.constant(1, 0), scales.zero());
        m.section("Multiply by the scales, whose sign is in the sum");
        yield sum.times(
            m,
            "scaled",
            scales.with(scales.number().withSign(m.constant(1, 0))),
            () -> {},
            pipeline::cut);
      }
    };
  }

  /** Given where the scales make every product NaN, and where they make it 0. */
  private Term sum(Signal lost, Signal vanishes) {
    pipeline.cut();
    m.section("Find the sum's special values");
    Signal negatives = gathered(ElementProduct.NEGATIVE);
    Signal infinities = gathered(ElementProduct.INFINITE);
    Signal allNegative = m.wire("all_negative", negatives.all());
    Signal up = m.wire("plus_infinity", infinities.and(negatives.not()).any());
    Signal down = m.wire("minus_infinity", infinities.and(negatives).any());
    Signal given = m.wire("given_nan", gathered(ElementProduct.NAN).any().or(lost));
    Signal signalled = m.wire("signalled", gathered(ElementProduct.INVALID).any());

    AdderTrees.Carried added = total();
    Signal total = added.sum();
    m.section("Take the size of the products' sum");
    Signal cancel = m.wire("products_cancel", up.and(down).and(given.not()));
    Signal infinite = m.wire(NAME + "_infinite", up.or(down));
    Signal nan = m.wire(NAME + "_nan", given.or(cancel));
    Signal below = m.wire("below_zero", Comparisons.negative(total));
    Signal lacking = added.carry().any();
    Signal zero = m.wire(NAME + "_zero", total.asUnsigned().eq(lacking.repeat(total.width())));
    m.comment("A sum of 0 is negative only if every product is.");
    Signal sign =
        m.wire(
            NAME + "_sign",
            mux(infinite, down, allNegative.or(below.and(zero.or(vanishes).not()))));
    Signal low = total.low(largestSum().bitLength());
    Signal falls = m.wire("nudge_down", below.and(lacking.not()));
    m.comment("What the sum lacks, less 1 if it is to be inverted.");
    Signal nudge = m.wire("nudge", concat(falls.repeat(low.width() - 1), below.xor(lacking)));
    Signal size = m.wire(NAME + "_size", low.add(nudge).xor(below.repeat(low.width())));
    Term sum =
        new Term(
            NAME,
            new Unrounded(
                sign,
                Exponent.fixed(m, size.width() - 1 + 2 * Math.getExponent(format.step(0))),
                size,
                Unrounded.Form.LOOSE,
                new Unrounded.Specials(
                    m.wire(NAME + "_not_finite", infinite.or(given)),
                    infinite,
                    nan,
                    m.wire(NAME + "_invalid", signalled.or(cancel)))),
            zero,
            0);
    pipeline.cut();
    return sum;
  }

  /** One bit of each product; zeros if the format has no use for it. */
  private Signal gathered(String port) {
    return parts.multiply.port(port).isEmpty()
        ? m.constant(products.size(), 0)
        : m.wire("each_" + port, concat(products.stream().map(each -> each.output(port)).toList()));
  }

  private AdderTrees.Carried total() {
    m.section("Put the products in their places");
    List<AdderTrees.Carried> values = new ArrayList<>();
    for (Instance product : products) {
      Signal negative = product.output(ElementProduct.NEGATIVE);
      Instance last =
          parts
              .place
              .map(
                  module ->
                      m.instance("place" + values.size(), module)
                          .connect(ElementProduct.PRODUCT, product.output(ElementProduct.PRODUCT))
                          .connect(ElementProduct.PLACES, product.output(ElementProduct.PLACES))
                          .connect(ElementProduct.NEGATIVE, negative))
              .orElse(product);
      Signal value = last.output(ElementProduct.VALUE);
      values.add(
          new AdderTrees.Carried(
              value, format instanceof FloatFormat ? negative : m.constant(0, 0)));
    }
    parts.place.ifPresent(unused -> pipeline.cut());
    m.section("Add the products");
    return AdderTrees.growing(m, "products", values, pipeline::cut);
  }

  /** In units of the least product. */
  private BigInteger largestSum() {
    BigInteger largest =
        format.either(
            floating -> Exact.of(floating.largest() / floating.step(0)).floor(),
            fixed -> fixed.mostSteps().max(fixed.leastSteps().negate()));
    return largest.pow(2).multiply(BigInteger.valueOf(products.size()));
  }
}
