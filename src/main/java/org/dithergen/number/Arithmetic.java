package org.dithergen.number;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.hdl.Shape;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * The exact operation between decoding and rounding: a sum of products, and then an addend. Its
 * value is what the rest of a block takes for its sample.
 *
 * @param operands in the order of their ports
 * @param products the factors of each
 * @param zero an integer that is added after the rounding, and before the saturation
 */
public record Arithmetic(
    Kind kind,
    List<Operand> operands,
    List<List<Operand>> products,
    Optional<Operand> addend,
    Optional<Operand> zero) {
  /** The port of the scale that the elements of a beat share. */
  public static final String SCALE = "scale";

  /** The operations that have hardware of their own. */
  public enum Kind {
    NONE,
    SCALING,
    SUM,
    MULTIPLY_ADD,
    DOT,
    RESCALING
  }

  /** One lane's operand, or one that all lanes share. */
  public record Input(Operand operand, OptionalInt lane) {}

  /** The sample x as it is. */
  public static Arithmetic none(NumberFormat from) {
    Operand x = sample(from);
    return product(Kind.NONE, List.of(x), Optional.empty());
  }

  /** x·scale. */
  public static Arithmetic scaling(NumberFormat from, ScaleFormat format) {
    Operand scale = Operand.scale(SCALE, format, "factor of the beat's samples.");
    return product(Kind.SCALING, List.of(sample(from), scale), Optional.empty());
  }

  /** a + b. */
  public static Arithmetic sum(FloatFormat from) {
    return sum(
        Kind.SUM,
        List.of(Operand.number("a", from, "first term.")),
        Operand.number("b", from, "second term."));
  }

  /** a·b + c. */
  public static Arithmetic multiplyAdd(FloatFormat from, FloatFormat addend) {
    return sum(
        Kind.MULTIPLY_ADD,
        List.of(
            Operand.number("a", from, "first factor."),
            Operand.number("b", from, "second factor.")),
        Operand.number("c", addend, "addend."));
  }

  /** c + a_scale·b_scale·(a0·b0 + a1·b1 + ...), with scales only where the elements have them. */
  public static Arithmetic dot(Encoding from, int terms, FloatFormat addend) {
    List<Operand> a = vector("a", from.elements(), terms);
    List<Operand> b = vector("b", from.elements(), terms);
    Operand c = Operand.number("c", addend, "addend.");
    List<Operand> scales =
        from.scaled().stream()
            .flatMap(
                format ->
                    Stream.of("a", "b")
                        .map(
                            side ->
                                Operand.scale(
                                    side + "_" + SCALE,
                                    format.scale(),
                                    "scale of all elements of " + side + ".")))
            .toList();
    return new Arithmetic(
        Kind.DOT,
        Stream.of(a, b, List.of(c), scales).flatMap(List::stream).toList(),
        IntStream.range(0, terms)
            .mapToObj(i -> Stream.concat(Stream.of(a.get(i), b.get(i)), scales.stream()).toList())
            .toList(),
        Optional.of(c),
        Optional.empty());
  }

  /** x·multiplier / 2^shift, where the shift can be as long as the product. */
  public static Arithmetic rescaling(FixedFormat from, int multiplierBits, FixedFormat to) {
    int shiftBits = Shape.bitsFor(from.bits() + multiplierBits - 1L);
    return product(
        Kind.RESCALING,
        List.of(
            sample(from),
            Operand.number("multiplier", FixedFormat.unsigned(multiplierBits), "factor."),
            new Operand(
                "shift",
                Operand.Role.SHIFT,
                FixedFormat.unsigned(shiftBits),
                "places by which the product moves right.")),
        Optional.of(Operand.number("zero", to, "zero point, which is added after the rounding.")));
  }

  private static Operand sample(NumberFormat from) {
    return Operand.number("x", from, "sample.");
  }

  private static List<Operand> vector(String name, NumberFormat format, int count) {
    return IntStream.range(0, count)
        .mapToObj(i -> Operand.number(name + i, format, "element %s of %s.".formatted(i, name)))
        .toList();
  }

  private static Arithmetic product(Kind kind, List<Operand> factors, Optional<Operand> zero) {
    return new Arithmetic(
        kind,
        Stream.concat(factors.stream(), zero.stream()).toList(),
        List.of(factors),
        Optional.empty(),
        zero);
  }

  private static Arithmetic sum(Kind kind, List<Operand> factors, Operand addend) {
    return new Arithmetic(
        kind,
        Stream.concat(factors.stream(), Stream.of(addend)).toList(),
        List.of(factors),
        Optional.of(addend),
        Optional.empty());
  }

  /** The format of the first operand. */
  public NumberFormat from() {
    return operands.get(0).format();
  }

  /** That of its scales, if it has any. */
  public Optional<ScaleFormat> scale() {
    return operands.stream().flatMap(operand -> operand.scale().stream()).findFirst();
  }

  /** How many operands all lanes share. */
  public int shared() {
    int count = 0;
    for (Operand operand : operands) {
      count += operand.scale().isPresent() ? 1 : 0;
    }
    return count;
  }

  /** A beat's operands, in the order of their ports. */
  public List<Input> inputs(int lanes) {
    return operands.stream()
        .flatMap(
            operand ->
                operand.scale().isPresent()
                    ? Stream.of(new Input(operand, OptionalInt.empty()))
                    : IntStream.range(0, lanes)
                        .mapToObj(lane -> new Input(operand, OptionalInt.of(lane))))
        .toList();
  }

  /** Where a lane's operand is among those. */
  public int place(Operand operand, int lane, int lanes) {
    int place = 0;
    for (int i = 0; !operands.get(i).name().equals(operand.name()); i++) {
      place += operands.get(i).scale().isPresent() ? 1 : lanes;
    }
    return place + (operand.scale().isPresent() ? 0 : lane);
  }

  /** The factors of each product, and then the addend. */
  public List<List<Operand>> terms() {
    return Stream.concat(products.stream(), addend.map(List::of).stream()).toList();
  }

  /** Every finite value is a multiple of 2 to this power. */
  public int leastExponent() {
    return ofEachTerm(Operand::leastExponent).min().orElseThrow();
  }

  /** The most bits that a value has, from its leading 1 on. */
  public int precision() {
    return addend.isEmpty()
        ? ofEachTerm(Operand::precision).sum()
        : ofEachTerm(Operand::greatestExponent).max().orElseThrow()
            + Shape.bitsFor(products.size())
            - leastExponent();
  }

  /** The most bits that rounding a value to a format can remove. */
  public int longestFraction(NumberFormat to) {
    int belowEveryStep = Math.getExponent(to.step(0)) - leastExponent();
    int lost = to.either(floating -> precision() - floating.precision(), fixed -> 0);
    return Math.max(0, Math.max(belowEveryStep, lost));
  }

  private IntStream ofEachTerm(ToIntFunction<Operand> ofFactor) {
    return terms().stream().mapToInt(factors -> factors.stream().mapToInt(ofFactor).sum());
  }
}
