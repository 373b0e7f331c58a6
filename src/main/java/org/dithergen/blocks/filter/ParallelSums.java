package org.dithergen.blocks.filter;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.AdderTrees;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.OutputStage;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.random.Precision;
import org.dithergen.signal.Filter;
import org.dithergen.signal.Stencil;

/** The engine of a binary filter with a multiplier for every term, which does a sum a cycle. */
public final class ParallelSums {
  private ParallelSums() {}

  /** Builds the module. */
  public static Blueprint place(FilterPorts ports) {
    ModuleBuilder m = ports.m;
    Stencil stencil = ports.stencil;
    Filter filter = ports.filter;
    m.section("Take weights, and then samples");
    OutputStage out =
        new OutputStage(m, ports.out, "Everything stands still while a result waits.");
    Signal enable = out.enable();
    Register loading = m.register("loading", 1).resetTo(1);
    Register open = m.register("open", 1).resetTo(0);
    Register issuing = m.comment("A sum's weights are read.").register("issuing", 1).resetTo(0);
    ModuloCounter output =
        ModuloCounter.count(m, "out_channel", stencil.outputs(), issuing.and(enable));
    Signal goesOn = m.wire("more_sums", issuing.and(output.last().not()));
    ports.weights.ready(loading);
    ports.in.ready(open.and(enable).and(goesOn.not()));
    Signal taken = m.wire("sample_taken", ports.in.fire());
    Signal starts = ports.pixelEnds(taken);
    issuing.nextWhen(enable, starts.or(goesOn));
    Signal multiplying = m.register("multiplying", 1).resetTo(0).nextWhen(enable, issuing);
    Signal last = m.register("last_held", 1).nextWhen(starts, ports.last);

    m.section("Keep the weights");
    Signal weightTaken = m.wire("weight_taken", ports.weights.fire());
    Weights weights = weights(ports, weightTaken, enable.and(loading.not()), output.value());
    loading.when(weights.loaded, 0).when(open.or(issuing).or(multiplying).not(), 1).otherwiseHold();
    open.when(weights.loaded, 1).when(starts.and(ports.reload), 0).otherwiseHold();

    m.section("Keep the latest samples");
    List<Signal> window = WindowRegisters.place(ports, enable, taken, starts);

    m.section("The lanes");
    int depth =
        new Products(filter.weightBits()).latency() + Precision.indexBits(stencil.terms()) + 1;
    Signal summed = Delays.flag(m, "summing", multiplying, depth - 1, enable);
    Signal arrives = m.wire("arrives", summed.and(enable));
    Module lane = lane(filter);
    int width = filter.width();
    List<Signal> sums =
        ports.lanes.each(
            index -> {
              Instance unit =
                  m.instance(ports.lanes.of("lane", index), lane)
                      .connect("enable", enable)
                      .connect("arrives", arrives);
              for (int term = 0; term < window.size(); term++) {
                unit.connect("x" + term, window.get(term).slice(index * width, width).asSigned())
                    .connect("w" + term, weights.words.get(term));
              }
              return unit.output("sum");
            });
    m.section("Hand the result over");
    out.fill(summed);
    ports.send(
        sums,
        filter.largestSum() / stencil.terms(),
        m.register("picture_ended", 1)
            .resetTo(0)
            .nextWhen(
                arrives, Delays.data(m, "ends_picture", last.and(output.last()), depth, enable)));
    int beats = stencil.inputs() - 1;
    return new Blueprint(m.build(), beats + depth + 2, beats + stencil.outputs(), List.of());
  }

  /** Those of one sum, and when the last of all is taken. */
  private record Weights(List<Signal> words, Signal loaded) {}

  /** A sum's weights shift in. With several output channels, they then go to one word of a RAM. */
  private static Weights weights(FilterPorts ports, Signal taken, Signal reads, Signal output) {
    ModuleBuilder m = ports.m;
    Stencil stencil = ports.stencil;
    Signal sumEnds =
        m.wire(
            "sum_loaded", taken.and(ModuloCounter.count(m, "term", stencil.terms(), taken).last()));
    ModuloCounter sum = ModuloCounter.count(m, "weight_address", stencil.outputs(), sumEnds);
    boolean inRam = stencil.outputs() > 1;
    Signal digits = new Products(ports.weight.width()).digits(m, "digits", ports.weight);
    List<Signal> words = new ArrayList<>(List.of(digits));
    for (int term = stencil.terms() - (inRam ? 2 : 1); term >= 0; term--) {
      words.add(0, m.register("weight" + term, digits.width()).nextWhen(taken, words.get(0)));
    }
    words = words.subList(0, stencil.terms());
    if (inRam) {
      Signal all = FilterPorts.packed(words);
      Memory ram = m.ram("weights", all.shape(), stencil.outputs());
      ram.write(sumEnds, sum.value(), all);
      Signal word = ram.read("weight_word", reads, output);
      int bits = digits.width();
      words =
          IntStream.range(0, stencil.terms())
              .mapToObj(term -> word.slice(term * bits, bits))
              .toList();
    }
    return new Weights(words, m.wire("loaded", sumEnds.and(sum.last())));
  }

  private static Module lane(Filter filter) {
    ModuleBuilder m =
        new ModuleBuilder("lane")
            .describe("Multiplies all terms at once, and adds the products in a tree.");
    Signal enable = m.comment("Moves the pipeline on.").input("enable", 1);
    Signal arrives = m.comment("A sum comes to the port.").input("arrives", 1);
    Products products = new Products(filter.weightBits());
    List<AdderTrees.Carried> level = new ArrayList<>();
    for (int term = 0; term < filter.stencil().terms(); term++) {
      Signal x =
          m.comment("A sample. Two's complement.").input("x" + term, Shape.signed(filter.width()));
      Signal weight =
          m.comment("Its weight.\n" + Products.FORMAT).input("w" + term, products.width());
      level.add(products.of(m, "product" + term, x, weight, enable));
    }
    Shape all = Shape.signed(Shape.bitsFor(filter.largestSum()) + 1);
    for (int depth = 1; level.size() > 1; depth++) {
      int width = filter.width() + filter.weightBits() + depth;
      List<AdderTrees.Carried> sums = new ArrayList<>();
      for (int i = 0; i < level.size(); i += 2) {
        Signal sum = level.get(i).sum();
        if (i + 1 < level.size()) {
          sum = plus(sum, level.get(i + 1), Math.min(all.width(), width));
        }
        String name = "sum" + depth + "_" + i / 2;
        sums.add(
            new AdderTrees.Carried(
                m.register(name, sum.shape()).nextWhen(enable, sum),
                m.register(name + "_carry", 1).nextWhen(enable, level.get(i).carry())));
      }
      level = sums;
    }
    Signal sum = plus(m.constant(all, BigInteger.ZERO), level.get(0), all.width());
    m.comment("The sum. Two's complement.")
        .output("sum", m.register("sum", all).resetTo(0).nextWhen(arrives, sum));
    return m.build();
  }

  private static Signal plus(Signal first, AdderTrees.Carried second, int width) {
    return first
        .extend(width)
        .add(second.sum().extend(width))
        .add(second.carry().extend(width).asSigned());
  }
}
