package org.dithergen.blocks.filter;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.blocks.common.Constants;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;

/**
 * Multipliers whose second factor many lanes share. That is recoded once, into digits in base 4 for
 * which a bit of a row has four inputs. A register follows the rows, and each level of adders.
 *
 * @param bits the factor lies within ±2^(bits - 1)
 */
record Products(int bits) {
  static final String FORMAT =
      "Digits in base 4, each -2..1 in two's complement. The top one is a sign and a size.";

  /** The cycles that a product takes. */
  int latency() {
    return 1 + Precision.indexBits(lowBits() / 2 + 1);
  }

  /** Of all digits but the top one. */
  private int lowBits() {
    return (bits - 1) / 2 * 2;
  }

  /** Of the digits. */
  int width() {
    return bits + 1;
  }

  /** The digits of a factor. Those of 0 are all zeros. */
  Signal digits(ModuleBuilder m, String name, Signal factor) {
    int low = lowBits();
    Signal wide = factor.extend(width()).asSigned();
    Signal twos =
        Constants.named(
            m,
            name + "_twos",
            "A 2 in each lower digit.",
            m.constant(low, 0),
            ((1L << low) - 1) / 3 * 2);
    Signal sum = m.wire(name + "_offset", wide.add(twos.extend(width()).asSigned()));
    Signal top = m.wire(name + "_top", sum.high(width() - low));
    Signal size =
        concat(
            top.slice(1, top.width() - 2).and(top.bit(0).not().repeat(top.width() - 2)),
            top.bit(0));
    return m.wire(name, concat(top.msb(), size, sum.low(low).xor(twos)));
  }

  /** A signed number times a factor's digits. The product is the sum plus its carry. */
  AdderTrees.Carried of(ModuleBuilder m, String name, Signal x, Signal digits, Signal enable) {
    int low = lowBits();
    Signal once = x.extend(x.width() + 1);
    Signal twice = once.shiftLeft(1);
    List<Part> parts = new ArrayList<>();
    for (int bit = 0; bit < low; bit += 2) {
      Signal odd = digits.bit(bit);
      Signal negative = digits.bit(bit + 1);
      parts.add(
          new Part(
              bit, 2, mux(negative, mux(odd, once, twice).not(), mux(odd, once, 0)), negative));
    }
    Signal size =
        bits - low == 1
            ? mux(digits.bit(low), x, 0)
            : mux(digits.bit(low), once, mux(digits.bit(low + 1), twice, 0));
    parts.add(
        new Part(
            low,
            bits - low,
            size.asUnsigned().xor(digits.msb().repeat(size.width())),
            digits.msb()));
    parts = held(m, name, parts, enable);
    for (int level = 1; parts.size() > 1; level++) {
      List<Part> sums = new ArrayList<>();
      for (int i = 0; i < parts.size(); i += 2) {
        sums.add(
            i + 1 < parts.size() ? parts.get(i).plus(parts.get(i + 1), x.width()) : parts.get(i));
      }
      parts = held(m, name + "_sum" + level, sums, enable);
    }
    return new AdderTrees.Carried(parts.get(0).value, parts.get(0).carry);
  }

  private static List<Part> held(ModuleBuilder m, String name, List<Part> parts, Signal enable) {
    return parts.stream()
        .map(
            part -> {
              String own = name + "_digit" + part.first / 2;
              return new Part(
                  part.first,
                  part.bits,
                  m.register(own, Shape.signed(part.value.width()))
                      .nextWhen(enable, part.value.asSigned()),
                  m.register(own + "_carry", 1).nextWhen(enable, part.carry));
            })
        .toList();
  }

  /** The first factor times some bits of the second, less the carry. */
  private record Part(int first, int bits, Signal value, Signal carry) {
    Part plus(Part higher, int factorBits) {
      int width = factorBits + higher.bits;
      Signal upper =
          value
              .high(value.width() - bits)
              .asSigned()
              .extend(width)
              .add(higher.value.extend(width))
              .add(higher.carry.extend(width).asSigned());
      return new Part(first, bits + higher.bits, concat(upper, value.low(bits)), carry);
    }
  }
}
