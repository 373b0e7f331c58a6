package org.dithergen.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.function.Failable;
import org.apache.commons.math3.util.MathArrays;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.hdl.Shape;
import org.dithergen.signal.Filter;
import org.dithergen.study.FilterSignals;
import org.dithergen.support.AtomicFile;
import org.dithergen.support.Words;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * Where fir and conv beat the binary designs at equal error: the comparison of
 * docs/results/filters.md.
 */
public final class Regions {
  private static final List<Integer> LANES = List.of(1, 4, 16, 64);

  private static final Contender.Cost UNMEASURED = new Contender.Cost(0, 0, 0, 0, 0, 0);

  /** A design that meets the error, as it was measured with one lane and with more. */
  private record Entry(
      int bits,
      Contender design,
      Contender.Outcome outcome,
      Contender.Cost one,
      Contender.Cost more) {
    double at(int lanes, Measure measure) {
      return measure.of.applyAsDouble(one.at(lanes, more, moreLanes(design)), outcome.cycles());
    }
  }

  private enum Measure {
    FPGA("iCE40 cells x time", (cost, cycles) -> cost.cells() * cycles / cost.megahertz()),
    ASIC("library area x time", (cost, cycles) -> cost.area() * cycles / cost.asicMegahertz()),
    ENERGY("energy", (cost, cycles) -> cost.energy()),
    GATED("energy, clocks gated", (cost, cycles) -> cost.gatedEnergy());

    private final String title;
    private final ToDoubleBiFunction<Contender.Cost, Double> of;

    Measure(String title, ToDoubleBiFunction<Contender.Cost, Double> of) {
      this.title = title;
      this.of = of;
    }
  }

  private Regions() {}

  /** The arguments are the bits to try; none stands for 3 to 8. */
  public static void main(String[] arguments) throws IOException {
    List<Integer> widths =
        arguments.length > 0
            ? Stream.of(arguments).map(Integer::valueOf).toList()
            : List.of(3, 4, 5, 6, 7, 8);
    List<Contender.Task> tasks = tasks();
    Progress progress = new Progress(new PrintWriter(System.err, true), false);
    int threads = Runtime.getRuntime().availableProcessors();
    List<Entry> chosen = new ArrayList<>();
    for (Contender.Task task : tasks) {
      progress.map("sizes", widths, threads, bits -> cheapest(task, bits)).forEach(chosen::addAll);
    }
    List<Entry> all =
        progress.map("designs", chosen, threads, entry -> Failable.apply(Regions::measured, entry));
    Table designs =
        new Table()
            .row(
                "work",
                "bits",
                "design",
                "sizes",
                "RMS error",
                "cycles",
                "cells",
                "a further lane",
                "MHz",
                "pJ",
                "a further lane",
                "pJ, gated",
                "a further lane");
    all.forEach(entry -> designs.row(row(entry)));
    System.out.println(designs.markdown());
    RegionMap map = new RegionMap(widths, LANES);
    for (Contender.Task task : tasks) {
      for (Measure measure : Measure.values()) {
        map.panel(
            task.name(),
            measure.title,
            (bits, lanes) ->
                ratio(all, task, bits, entry -> entry.at(lanes, measure), family -> true));
      }
    }
    AtomicFile.write(Path.of("docs/images/regions.svg"), map.svg());
    for (Measure measure : Measure.values()) {
      System.out.println(
          measure.title + "\n" + againstSerial(all, tasks, widths, measure).markdown());
    }
  }

  private static List<Contender.Task> tasks() throws IOException {
    int pixels = Fashion.SIDE * Fashion.SIDE;
    double[] images =
        Fashion.read("t10k", 8).stream()
            .flatMapToDouble(
                image ->
                    IntStream.range(0, pixels)
                        .mapToDouble(pixel -> SmallNetwork.sample(image, pixel)))
            .toArray();
    return List.of(
        new Contender.Task(
            "low-pass filter",
            "fir taps=31",
            FilterSignals.lowPass(31, 0.1),
            new SplittableRandom(1).doubles(8000, -1, 1).toArray(),
            Integer.MAX_VALUE),
        new Contender.Task(
            "network layer",
            "conv kernel=5 cols=28 out-channels=8",
            new SmallNetwork().kernels,
            images,
            pixels));
  }

  /** The best pulse design's figure over the best binary one's, among some families. */
  private static double ratio(
      List<Entry> all,
      Contender.Task task,
      int bits,
      ToDoubleFunction<Entry> figure,
      Predicate<Contender.Family> counts) {
    ToDoubleFunction<Boolean> best =
        binary ->
            all.stream()
                .filter(entry -> entry.design.task() == task && entry.bits == bits)
                .filter(
                    entry ->
                        entry.design.family().isBinary() == binary
                            && counts.test(entry.design.family()))
                .mapToDouble(figure)
                .min()
                .orElseThrow();
    return best.applyAsDouble(false) / best.applyAsDouble(true);
  }

  private static Table againstSerial(
      List<Entry> all, List<Contender.Task> tasks, List<Integer> widths, Measure measure) {
    Table table =
        new Table()
            .row(
                Stream.concat(
                        Stream.of("over the serial design's"),
                        widths.stream().map(bits -> bits + " bits"))
                    .toList());
    for (Contender.Task task : tasks) {
      for (int lanes : List.of(1, 64)) {
        table.row(
            Stream.concat(
                    Stream.of(task.name() + ", " + Wording.count(lanes, "lane")),
                    widths.stream()
                        .map(
                            bits ->
                                ratio(
                                    all,
                                    task,
                                    bits,
                                    entry -> entry.at(lanes, measure),
                                    family -> family != Contender.Family.PARALLEL))
                        .map(ratio -> Spelling.number(ratio, 2)))
                .toList());
      }
    }
    return table;
  }

  /**
   * With the largest weight at so many steps of a weight's code, or for systematic at so many
   * pulses.
   */
  private static Contender contender(
      Contender.Task task, Contender.Family family, int width, int steps) {
    boolean fine = family == Contender.Family.SYSTEMATIC;
    int bits = Math.max(Shape.bitsFor(steps) + 1, family == Contender.Family.FOUR_PULSES ? 3 : 2);
    int length = 1 << (bits - 1);
    double gain = (double) steps / length / SmallNetwork.peak(task.weights());
    String sizes =
        "width="
            + width
            + " weight-bits="
            + (fine ? bits + 2 : bits)
            + (family.isBinary() ? "" : " length=" + length);
    return new Contender(task, family, sizes, MathArrays.scale(gain, task.weights()), gain);
  }

  /**
   * For each family, the sizes that should cost least among those with no more error than binary
   * samples and weights of so many bits have.
   */
  private static List<Entry> cheapest(Contender.Task task, int bits) {
    Contender plain = contender(task, Contender.Family.SERIAL, bits, (1 << (bits - 1)) - 1);
    double[] exact = plain.exact();
    double target = plain.outcome(exact).error();
    return Stream.of(Contender.Family.values())
        .map(
            family ->
                IntStream.rangeClosed(Math.max(2, bits - 1), bits + 2)
                    .boxed()
                    .flatMap(
                        width ->
                            steps(bits)
                                .mapToObj(steps -> contender(task, family, width, steps))
                                .map(
                                    design ->
                                        new Entry(
                                            bits,
                                            design,
                                            design.outcome(exact),
                                            UNMEASURED,
                                            UNMEASURED))
                                .filter(entry -> entry.outcome.error() <= target)
                                .findFirst()
                                .stream())
                    .min(Comparator.comparingDouble(Regions::roughCost))
                    .orElseThrow())
        .toList();
  }

  /** Rising by about a tenth each, with every size that fills a weight's bits among them. */
  private static IntStream steps(int bits) {
    return IntStream.concat(
            IntStream.iterate(
                Math.max(1, (1 << bits) / 8),
                steps -> steps < 8 << bits,
                steps -> steps + 1 + steps / 10),
            IntStream.range(Math.max(1, bits - 3), bits + 3).map(size -> (1 << size) - 1))
        .sorted()
        .distinct();
  }

  /** About a lane's cells, times the cycles. */
  private static double roughCost(Entry entry) {
    Filter filter = ((FilterSums) entry.design.design(1).behaviour()).filter();
    double sum = filter.width() + filter.weightBits() + Shape.bitsFor(filter.stencil().terms());
    return entry.outcome.cycles()
        * (sum + filter.width() * (entry.design.family().isBinary() ? filter.weightBits() : 2));
  }

  /** A parallel design is large enough for two lanes to tell. */
  private static int moreLanes(Contender design) {
    return design.family() == Contender.Family.PARALLEL ? 2 : 4;
  }

  private static Entry measured(Entry entry) throws IOException {
    Contender design = entry.design;
    double cycles = entry.outcome.cycles();
    return new Entry(
        entry.bits,
        design,
        entry.outcome,
        design.cost(1, cycles),
        design.cost(moreLanes(design), cycles));
  }

  private static List<String> row(Entry entry) {
    Contender.Cost one = entry.one;
    Contender.Cost two = one.at(2, entry.more, moreLanes(entry.design));
    return Stream.concat(
            Stream.of(
                entry.design.task().name(),
                String.valueOf(entry.bits),
                Words.of(entry.design.family()),
                entry.design.options()),
            DoubleStream.of(
                    entry.outcome.error(),
                    entry.outcome.cycles(),
                    one.cells(),
                    two.cells() - one.cells(),
                    one.megahertz(),
                    one.energy(),
                    two.energy() - one.energy(),
                    one.gatedEnergy(),
                    two.gatedEnergy() - one.gatedEnergy())
                .mapToObj(figure -> Spelling.number(figure, 3)))
        .toList();
  }
}
