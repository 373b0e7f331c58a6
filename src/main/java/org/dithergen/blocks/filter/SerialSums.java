package org.dithergen.blocks.filter;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.Filter;

/** The engine of a binary filter with one multiplier in each lane, which does a term a cycle. */
public final class SerialSums {
  private SerialSums() {}

  /** Builds the module. */
  public static Blueprint place(FilterPorts ports) {
    ModuleBuilder m = ports.m;
    Filter filter = ports.filter;
    SerialEngine engine =
        new SerialEngine(
            ports, weight -> new Products(filter.weightBits()).digits(m, "digits", weight));
    Signal always = m.constant(1, 1);
    engine.advance.drive(always);
    m.section("The lanes");
    SampleRing.Read read = engine.ring.read(engine.term, always);
    Products products = new Products(filter.weightBits());
    m.comment("0 between sums, and for a sample that does not count.");
    Signal factor = m.delay("factor", mux(read.count(), engine.weight, 0));
    int depth = products.latency();
    Signal clears = engine.clears(depth + 1);
    Module lane = lane(filter);
    List<Signal> sums =
        ports.lanes.each(
            index ->
                m.instance(ports.lanes.of("lane", index), lane)
                    .connect("clears", clears)
                    .connect("x", read.samples().get(index))
                    .connect("factor", factor)
                    .output("sum"));
    Signal ends = engine.term.valid().and(engine.term.sumEnds());
    engine.send(
        Delays.flag(m, "ending", ends, depth + 1, always),
        sums,
        filter.largestSum() / ports.stencil.terms());
    return engine.timed(ports.stencil.terms() + depth + 3, List.of());
  }

  private static Module lane(Filter filter) {
    ModuleBuilder m = new ModuleBuilder("lane").describe("Multiplies, and adds the products up.");
    Signal clears = m.comment("Holds the sum at 0.").input("clears", 1);
    Signal x = m.comment("A sample. Two's complement.").input("x", Shape.signed(filter.width()));
    Products products = new Products(filter.weightBits());
    Signal factor = m.comment("Its weight.\n" + Products.FORMAT).input("factor", products.width());
    AdderTrees.Carried product = products.of(m, "product", x, factor, m.constant(1, 1));
    Register sum = m.register("sum", Shape.signed(Shape.bitsFor(filter.largestSum()) + 1));
    sum.resetTo(0)
        .when(clears, 0)
        .otherwise(
            sum.add(product.sum().extend(sum.width()))
                .add(product.carry().extend(sum.width()).asSigned()));
    m.comment("The sum so far. Two's complement.").output("sum", sum);
    return m.build();
  }
}
