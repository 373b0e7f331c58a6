package org.dithergen.blocks.numeric;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Encoding;
import org.dithergen.number.Operand;
import org.dithergen.spec.FloatFormat;

/** The exact sum of a dot product by itself, with no scales, addend or rounding, for its area. */
public final class SummingCores {
  private SummingCores() {}

  /** The part of the block. It gives a sign and a size, and finds NaN. */
  public static Module ofTheBlock(FloatFormat format, int terms) {
    ModuleBuilder m = new ModuleBuilder("core");
    Pipeline pipeline = m.pipeline();
    Arithmetic arithmetic = Arithmetic.dot(Encoding.of(format), terms, FloatFormat.BF16);
    Map<Operand, Signal> codes = new HashMap<>();
    arithmetic.products().stream()
        .flatMap(List::stream)
        .forEach(operand -> codes.put(operand, m.input(operand.name(), format.bits())));
    Unrounded sum = DotProduct.place(m, pipeline, arithmetic, codes::get).number();
    m.output("sign", sum.sign());
    m.output("size", sum.significand());
    m.output("nan", sum.specials().nan());
    return m.build();
  }

  /** As anyone would first write it: multiply, shift, negate and add. It gives two's complement. */
  public static Module plain(FloatFormat format, int terms) {
    ModuleBuilder m = new ModuleBuilder("core");
    int width = 2 * (format.precision() + format.greatestExponent() - format.leastExponent()) + 1;
    List<Signal> products = new ArrayList<>();
    for (int i = 0; i < terms; i++) {
      Term a = Term.decode(m, "a" + i, format, m.input("a" + i, format.bits()));
      Term b = Term.decode(m, "b" + i, format, m.input("b" + i, format.bits()));
      Signal size =
          a.number()
              .significand()
              .multiply(b.number().significand())
              .extend(width)
              .shiftLeft(a.exponent().field().addGrowing(b.exponent().field()).subtract(2));
      products.add(
          Signal.mux(a.sign().xor(b.sign()), size.negate(), size)
              .asSigned()
              .extend(width + Shape.bitsFor(terms - 1L)));
    }
    m.output("sum", AdderTrees.sum(m, "sum", products));
    return m.build();
  }
}
