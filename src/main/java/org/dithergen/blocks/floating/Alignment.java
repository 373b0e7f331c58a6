package org.dithergen.blocks.floating;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Wording;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;

/**
 * The module that moves a sample's bits to where the result's format has them. With equal biases
 * that is wiring. With a lesser bias small samples shift right, and with a greater one subnormal
 * samples shift left; no pair of formats needs both.
 */
public final class Alignment {
  private final ConverterSpec spec;
  private final FloatFormat from;
  private final FloatFormat to;
  private final Window window;

  /** How much less the result's bias is. */
  private final int drop;

  private final Module module;

  public Alignment(ConverterSpec spec) {
    this.spec = spec;
    from = spec.from();
    to = spec.to();
    window = Window.of(to, spec.plan().decision());
    drop = from.bias() - to.bias();
    module = build();
  }

  /** The registers between a sample and its aligned form. */
  public int depth() {
    return drop == 0 ? 0 : drop > 0 ? Denormaliser.DEPTH : Normalised.depth(mostLeftPlaces());
  }

  public Aligned place(ModuleBuilder m, String name, Signal enable, Signal x) {
    return Aligned.from(
        m.instance(name, module)
            .connect("x", x)
            .connect("enable", enable.low(Math.min(1, depth()))),
        module);
  }

  private int mostLeftPlaces() {
    return Math.min(-drop, from.mantissaBits());
  }

  private Module build() {
    ModuleBuilder m =
        new ModuleBuilder("align")
            .describe(
                "Lays a sample of %s out as %s, with the bits to be rounded away below it."
                        .formatted(from, to)
                    + (depth() == 0
                        ? ""
                        : " The outputs come "
                            + Wording.count(depth(), "enabled cycle")
                            + " later."));
    FloatFields x = FloatFields.input(m, from);
    Stages stages = new Stages(m, depth());
    Signal magnitude =
        drop == 0
            ? packed(x.exponent(), window.fit(m, x.significand()))
            : drop > 0 ? shiftedRight(m, stages, x) : shiftedLeft(m, stages, x);

    m.section("What goes along with the magnitude");
    Signal infinite =
        from.hasInfinity() && FloatRoundingUnit.partsInfinityFromOverflow(spec)
            ? x.isSpecial()
            : x.sign().low(0);
    new Aligned(
            stages.alongside("sign", x.sign()),
            magnitude,
            stages.alongside("beyond", beyond(m, x)),
            stages.alongside("infinite", infinite),
            stages.alongside("nan", x.isNan()))
        .export(m, window);
    return m.build();
  }

  private static Signal packed(Signal exponent, Signal significand) {
    return concat(exponent, significand.low(significand.width() - 1));
  }

  private Signal beyond(ModuleBuilder m, FloatFields x) {
    int first = Math.min(from.greatestExponent(), to.greatestExponent()) + from.bias() + 1;
    return first >> from.exponentBits() != 0
        ? x.sign().low(0)
        : m.wire("exponent_reaches_" + first, x.exponentRange().atLeast(first));
  }

  private Signal shiftedRight(ModuleBuilder m, Stages stages, FloatFields x) {
    // A subnormal sample that lies below the window gives 0 even if it is read as a normal one.
    boolean subnormalsShow = drop < window.width();
    Signal exponent =
        subnormalsShow ? m.wire("effective_exponent", x.effectiveExponent()) : x.exponent();
    int firstNormal = drop + 1;
    Thresholds range =
        subnormalsShow ? new Thresholds(m, "effective", exponent) : x.exponentRange();
    Signal low = exponent.low(to.exponentBits());
    Signal change =
        Constants.named(
            m,
            "rebias",
            "The change of bias, modulo 2^" + low.width() + ".",
            low,
            Math.floorMod(-drop, 1 << low.width()));
    return new Denormaliser(m, stages, window)
        .place(
            subnormalsShow ? x.significand() : concat(m.constant(1, 1), x.mantissa()),
            low.add(change),
            bits ->
                Constants.named(
                        m,
                        "first_normal",
                        "The sample's exponent where the result's is 1, modulo 2^" + bits + ".",
                        exponent.low(bits),
                        firstNormal % (1 << bits))
                    .subtract(exponent.low(bits)),
            places -> range.atLeast(firstNormal - places + 1L).not(),
            subnormalsShow ? drop : firstNormal);
  }

  private Signal shiftedLeft(ModuleBuilder m, Stages stages, FloatFields x) {
    Signal wide = x.effectiveExponent().extend(to.exponentBits());
    Signal start = wide.add(Constants.named(m, "rebias", "The change of bias.", wide, -drop));
    Normalised number =
        Normalised.of(
            m, stages, x.significand(), start, mostLeftPlaces(), -drop < from.mantissaBits());
    return packed(
        mux(number.significand().msb(), number.exponent(), start.constant(0)),
        window.fit(m, number.significand()));
  }
}
