package org.dithergen.blocks.numeric;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Arithmetic;
import org.dithergen.number.Operand;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.NumberFormat;

/** Works out a lane's sample from its operands, with the hardware for each kind of arithmetic. */
final class ArithmeticUnit {
  private final ModuleBuilder m;
  private final Pipeline pipeline;
  private final Arithmetic arithmetic;
  private final Map<Operand, Signal> codes = new HashMap<>();

  /** Adds an input for each operand. */
  ArithmeticUnit(ModuleBuilder m, Pipeline pipeline, Arithmetic arithmetic) {
    this.m = m;
    this.pipeline = pipeline;
    this.arithmetic = arithmetic;
    for (Operand operand : arithmetic.operands()) {
      m.comment("The " + Ports.meaning(operand, operand.name()));
      codes.put(operand, m.input(operand.name(), Ports.shape(operand.format())));
    }
  }

  /** With as much of the sample as its rounding sees. */
  RoundingLane.Input place(NumberFormat to, Window window) {
    Unrounded sample =
        switch (arithmetic.kind()) {
          case NONE -> sample();
          case SCALING ->
              ScaledElement.of(m, pipeline, sample(), arithmetic.scale().orElseThrow(), factor(1));
          case SUM -> plusAddend(term(factors().get(0)), to, window);
          case MULTIPLY_ADD -> plusAddend(product(), to, window);
          case DOT -> plusAddend(DotProduct.place(m, pipeline, arithmetic, this::code), to, window);
          case RESCALING ->
              Rescaler.place(m, pipeline, factor(0), factor(1), factor(2), to.bits(), window);
        };
    return new RoundingLane.Input(sample, arithmetic.zero().map(this::code));
  }

  private Unrounded sample() {
    return Unrounded.decode(m, arithmetic.from(), factor(0));
  }

  private Term product() {
    return term(factors().get(0))
        .times(m, "product", term(factors().get(1)), pipeline::cut, pipeline::cut);
  }

  private Unrounded plusAddend(Term first, NumberFormat to, Window window) {
    return TermSum.forRounding(
        m,
        pipeline,
        first,
        term(arithmetic.addend().orElseThrow()),
        SeenBits.of((FloatFormat) to, window));
  }

  private Term term(Operand operand) {
    m.section("Take " + operand.name() + " apart");
    return Term.decode(m, operand.name(), (FloatFormat) operand.format(), code(operand));
  }

  private List<Operand> factors() {
    return arithmetic.products().get(0);
  }

  private Signal factor(int index) {
    return code(factors().get(index));
  }

  private Signal code(Operand operand) {
    return requireNonNull(codes.get(operand));
  }
}
