package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.Optional;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/**
 * The two modules that turn a pair of a dot product's elements into an integer, in units of the
 * least product. Neither has a register, so that a pipeline may part them.
 */
final class ElementProduct {
  static final String PRODUCT = "product";
  static final String PLACES = "places";
  static final String NEGATIVE = "negative";
  static final String NEGATED = "negated";
  static final String INFINITE = "infinite";
  static final String NAN = "nan";
  static final String INVALID = "invalid";
  static final String VALUE = "value";

  private static final int FP4_BITS = 4;

  /** The step of the shift after which the sign costs the fewest lookup tables. */
  private static final int SIGNED_AT = 2;

  private static final String INVERTED =
      "In units of the least product. A negative one is only inverted, and so lacks 1.";

  /** Gives the value, or else the product of the significands and its places. */
  final Module multiply;

  /** Makes the value of those two. */
  final Optional<Module> place;

  /** Given whether an input is to change the sign of the product. */
  ElementProduct(NumberFormat format, boolean negatable) {
    ModuleBuilder m = new ModuleBuilder("multiply");
    m.describe("Multiplies two elements exactly.");
    Signal a = element(m, "a", format);
    Signal b = element(m, "b", format);
    Signal negated =
        m.comment("Changes the product's sign.").input(NEGATED, negatable ? 1 : 0).any();
    if (format instanceof FloatFormat floating) {
      Term x = Term.decode(m, "a", floating, a);
      Term y = Term.decode(m, "b", floating, b);
      Term product = x.times(m, "ab", y, () -> {}, () -> {});
      Signal negative = negative(m, product.sign().xor(negated));
      specials(m, floating, product.number().specials());
      if (format.bits() == FP4_BITS) {
        Signal size = ofFp4(m, x, y);
        m.comment(INVERTED)
            .output(VALUE, concat(negative, size.xor(negative.repeat(size.width()))).asSigned());
        place = Optional.empty();
      } else {
        place = Optional.of(shifter(m, product));
      }
    } else {
      negative(m, Comparisons.negative(a).xor(Comparisons.negative(b)));
      Signal product = Multipliers.product(m, "ab", a, b, () -> {});
      m.comment("The product.").output(VALUE, product);
      place = Optional.empty();
    }
    multiply = m.build();
  }

  /**
   * Any size of FP4 is 0, or else 1 or 3 times a power of two. So no adder is needed, and each bit
   * of a step depends on four others.
   */
  private static Signal ofFp4(ModuleBuilder m, Term a, Term b) {
    Signal own = a.number().significand();
    Signal other = b.number().significand();
    Signal high = own.bit(1);
    Signal low = own.bit(0);
    Signal triple =
        m.wire("a_triple", concat(high.and(low), high.and(low.not()), high.xor(low), low));
    Signal odd = m.wire("a_by_odd", mux(other.all(), triple, own.extend(triple.width())));
    Signal wide = odd.extend(odd.width() + 2);
    Signal level = a.exponent().field();
    m.comment("The size of a, times 3 if that of b has that factor.");
    Signal size =
        m.wire(
            "a_size",
            mux(level.bit(1), mux(level.bit(0), wide.shiftLeft(2), wide.shiftLeft(1)), wide));
    Signal even = other.eq(2);
    Signal exponent = b.exponent().field();
    m.comment("The twos in the size of b.");
    Signal twos =
        m.wire(
            "b_twos",
            concat(exponent.bit(1).and(exponent.bit(0).or(even)), exponent.bit(0).eq(even)));
    Signal first = size.extend(size.width() + 1);
    Signal once =
        m.wire(
            "shifted_by1",
            mux(twos.bit(0), first.shiftLeft(1), first).and(b.zero().not().repeat(first.width())));
    Signal second = once.extend(once.width() + 1);
    return m.wire("shifted_by2", mux(twos.bit(1), second.shiftLeft(2), second));
  }

  private static Signal element(ModuleBuilder m, String name, NumberFormat format) {
    return m.comment("An element. " + Ports.layout(format, name)).input(name, Ports.shape(format));
  }

  private static Signal negative(ModuleBuilder m, Signal sign) {
    return m.comment("The product's sign, which 0 has too.").output(NEGATIVE, sign);
  }

  private static void specials(ModuleBuilder m, FloatFormat format, Unrounded.Specials specials) {
    if (format.hasNan()) {
      m.comment("High if the product is NaN.").output(NAN, specials.nan());
    }
    if (format.hasInfinity()) {
      m.comment("High if it is infinite, and perhaps for NaN.")
          .output(INFINITE, specials.infinite());
      m.comment("High for a signalling NaN, and for 0 times infinity.")
          .output(INVALID, specials.invalid());
    }
  }

  /** Adds the outputs that it takes to the other module. */
  private static Module shifter(ModuleBuilder before, Term product) {
    Exponent exponent = product.exponent();
    int least = exponent.least() + exponent.bias();
    int most = exponent.greatest() + exponent.bias();
    String meaning = "How far left the product belongs, plus %s.".formatted(least);
    before.comment("That of the significands.").output(PRODUCT, product.number().significand());
    before.comment(meaning).output(PLACES, exponent.field());

    ModuleBuilder m = new ModuleBuilder("place");
    m.describe("Shifts a product left, into its place in the sum, and gives it its sign.");
    Signal value = m.comment("That of the significands.").input(PRODUCT, product.width());
    Signal places = m.comment(meaning).input(PLACES, exponent.field().width());
    Signal negative = m.comment("The product's sign.").input(NEGATIVE, 1);
    Signal fill = m.constant(1, 0);
    for (int level = 0; level < places.width(); level++) {
      int step = 1 << level;
      int width = Math.min(value.width() + step, product.width() + most);
      Signal wide = concat(fill.repeat(width - value.width()), value);
      value =
          m.wire(
              "shifted_by" + step,
              mux(places.bit(level), concat(wide, fill.repeat(step)).low(width), wide));
      if (level == Math.min(SIGNED_AT, places.width() - 1)) {
        value = m.wire("inverted", value.xor(negative.repeat(width)));
        fill = negative;
      }
    }
    m.comment(INVERTED)
        .output(VALUE, concat(negative, value.high(value.width() - least)).asSigned());
    return m.build();
  }
}
