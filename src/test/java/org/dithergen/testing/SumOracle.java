package org.dithergen.testing;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.Rounding;

/**
 * What adder, fma and dot must give, in exact arithmetic on {@link FloatOracle}'s tables. It takes
 * nothing from the product but a design's settings.
 */
public final class SumOracle {
  private static final FloatOracle E4M3 = new FloatOracle(FloatFormat.E4M3);

  private static final Map<String, String> ELEMENTS =
      Map.of(
          "mxfp8",
          "e4m3",
          "mxfp8-e5m2",
          "e5m2",
          "mxfp6",
          "e3m2",
          "mxfp6-e2m3",
          "e2m3",
          "mxfp4",
          "e2m1",
          "nvfp4",
          "e2m1",
          "mxint8",
          "int8");

  public final FloatOracle to;
  private final String block;
  private final String from;
  private final Optional<FloatOracle> elements;
  private final FloatOracle addend;
  private final Rounding scheme;
  private final boolean saturates;

  /** Not a number, an infinity, or a size in units of 2^-POINT; each with a sign. */
  public record Value(
      boolean nan, boolean signals, boolean infinite, boolean negative, BigInteger size) {
    static Value finite(boolean negative, BigInteger size) {
      return new Value(false, false, false, negative, size);
    }

    public boolean isFinite() {
      return !nan && !infinite;
    }

    boolean isZero() {
      return isFinite() && size.signum() == 0;
    }

    Value times(Value other) {
      boolean meaningless = (infinite && other.isZero()) || (isZero() && other.infinite);
      boolean lost = nan || other.nan || meaningless;
      return new Value(
          lost,
          signals || other.signals || meaningless,
          !lost && (infinite || other.infinite),
          negative != other.negative,
          size.multiply(other.size).shiftRight(FloatOracle.POINT));
    }
  }

  public SumOracle(Design design) {
    Map<String, String> values = design.settings().values();
    block = design.block().name();
    from = values.get("from");
    elements =
        Optional.of(ELEMENTS.getOrDefault(from, from))
            .filter(name -> !name.contains("int"))
            .map(SumOracle::table);
    to = table(values.get("to"));
    addend = table(block.equals("adder") ? from : values.getOrDefault("addend", values.get("to")));
    scheme = design.settings().get(Parameters.ROUNDING).orElseThrow();
    saturates = values.containsKey("saturate");
  }

  private static FloatOracle table(String name) {
    return new FloatOracle((FloatFormat) FloatDefinitions.FROM.parser().apply(name));
  }

  /** The products' sum, and the addend, given one lane's codes in the order of the ports. */
  public List<Value> terms(long[] codes) {
    if (block.equals("adder")) {
      return List.of(element(codes[0]), read(addend, codes[1]));
    }
    boolean scaled = ELEMENTS.containsKey(from);
    int count = (codes.length - (scaled ? 3 : 1)) / 2;
    List<Value> products = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      Value product = element(codes[i]).times(element(codes[count + i]));
      products.add(
          scaled
              ? product.times(scale(codes[2 * count + 1])).times(scale(codes[2 * count + 2]))
              : product);
    }
    return List.of(sum(products), read(addend, codes[2 * count]));
  }

  public static Value sum(List<Value> terms) {
    boolean nan = terms.stream().anyMatch(Value::nan);
    boolean up = terms.stream().anyMatch(term -> term.infinite && !term.negative);
    boolean down = terms.stream().anyMatch(term -> term.infinite && term.negative);
    if (nan || (up && down)) {
      return new Value(
          true, !nan || terms.stream().anyMatch(Value::signals), false, false, BigInteger.ZERO);
    }
    if (up || down) {
      return new Value(false, false, true, down, BigInteger.ZERO);
    }
    BigInteger total =
        terms.stream()
            .map(term -> term.negative ? term.size.negate() : term.size)
            .reduce(BigInteger.ZERO, BigInteger::add);
    return Value.finite(
        total.signum() < 0 || terms.stream().allMatch(Value::negative), total.abs());
  }

  /** The result and its four flags, given whether a finite sum at a place goes up. */
  public long[] expected(Value sum, Predicate<FloatOracle.Between> goesUp) {
    if (!sum.isFinite()) {
      long code = sum.nan ? to.nan(false) : to.code(sum.negative, to.largest + 1, saturates);
      boolean kept = sum.nan ? to.isNan(code) : to.isInfinite(code);
      return row(code, false, false, false, sum.signals || !kept);
    }
    FloatOracle.Between place = to.locate(sum.size);
    long magnitude = place.floor() + (goesUp.test(place) ? 1 : 0);
    boolean overflow = magnitude > to.largest;
    boolean inexact = overflow || place.above().signum() > 0;
    return row(
        to.code(sum.negative, magnitude, saturates || scheme == Rounding.TOWARD_ZERO),
        overflow,
        inexact && place.floor() >> to.format.mantissaBits() == 0,
        inexact,
        false);
  }

  private static long[] row(long code, Boolean... flags) {
    return LongStream.concat(LongStream.of(code), Stream.of(flags).mapToLong(high -> high ? 1 : 0))
        .toArray();
  }

  private Value element(long code) {
    return elements
        .map(format -> read(format, code))
        .orElseGet(
            () ->
                Value.finite(
                    code < 0,
                    BigInteger.valueOf(Math.abs(code))
                        .shiftLeft(FloatOracle.POINT - (from.equals("mxint8") ? 6 : 0))));
  }

  private Value scale(long code) {
    return from.equals("nvfp4")
        ? read(E4M3, code)
        : new Value(
            code == 255,
            false,
            false,
            false,
            BigInteger.ONE.shiftLeft(FloatOracle.POINT + (int) code - 127));
  }

  private static Value read(FloatOracle format, long code) {
    boolean nan = format.isNan(code);
    boolean quiet =
        !format.isInfinite(format.largest + 1)
            || (code >> (format.format.mantissaBits() - 1)) % 2 == 1;
    return new Value(
        nan,
        nan && !quiet,
        format.isInfinite(code),
        code >= format.sign,
        format.size(code % format.sign));
  }
}
