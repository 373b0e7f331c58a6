package org.dithergen.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.lang3.function.Failable;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.run.Engine;
import org.dithergen.run.FilterFeed;
import org.dithergen.run.FilterWeights;
import org.dithergen.synth.Energy;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.synth.Target;
import org.dithergen.synth.Workload;
import org.dithergen.testing.Designs;
import org.dithergen.verify.DesignUnderTest;

/**
 * One design for a filter's work.
 *
 * @param weights as it loads them: the task's times the gain
 */
record Contender(Task task, Family family, String options, double[] weights, double gain) {
  private static final Path CELLS = Path.of("/usr/share/qflow/tech/osu018/osu018_stdcells.lib");
  private static final int ENERGY_CYCLES = 30_000;

  /** Seven lines of an image, so that most windows lie within it. */
  private static final int FEWEST_PIXELS = 196;

  /**
   * Real weights, and real samples.
   *
   * @param picture the samples of one picture; for a signal, more than there are
   */
  record Task(String name, String block, double[] weights, double[] samples, int picture) {
    /** Each lane starts a picture, or some thousand samples, after the one before. */
    Iterator<FilterFeed.Pixel> pixels(int lanes, int first, int count) {
      int apart = Math.min(picture, samples.length / 8);
      return IntStream.range(first, first + count)
          .mapToObj(
              time ->
                  FilterFeed.Pixel.of(
                      (time + 1) % picture == 0,
                      IntStream.range(0, lanes)
                          .mapToDouble(lane -> samples[(time + lane * apart) % samples.length])
                          .toArray()))
          .iterator();
    }
  }

  enum Family {
    PULSES("", " scheme=deterministic"),
    FOUR_PULSES("", " scheme=deterministic pulses=4"),
    SYSTEMATIC("", " scheme=systematic"),
    SERIAL("binary-", ""),
    PARALLEL("binary-", " parallel=true");

    private final String prefix;
    private final String options;

    Family(String prefix, String options) {
      this.prefix = prefix;
      this.options = options;
    }

    boolean isBinary() {
      return !prefix.isEmpty();
    }
  }

  /**
   * Its sizes and clock rates on an iCE40 and in the cell library, and an operation's picojoules.
   */
  record Cost(
      double cells,
      double megahertz,
      double area,
      double asicMegahertz,
      double energy,
      double gatedEnergy) {
    /**
     * On the line through this one, of one lane, and one of more. The clock rates are that one's,
     * if it fits the device.
     */
    Cost at(int lanes, Cost other, int otherLanes) {
      DoubleBinaryOperator line =
          (one, more) -> one + (more - one) * (lanes - 1) / (otherLanes - 1);
      return lanes == 1
          ? this
          : new Cost(
              line.applyAsDouble(cells, other.cells),
              Double.isNaN(other.megahertz) ? megahertz : other.megahertz,
              line.applyAsDouble(area, other.area),
              other.asicMegahertz,
              line.applyAsDouble(energy, other.energy),
              line.applyAsDouble(gatedEnergy, other.gatedEnergy));
    }
  }

  /** The RMS error against the real sums, and the cycles of an operation. */
  record Outcome(double error, double cycles) {}

  Design design(int lanes) {
    return Designs.of(
        family.prefix + task.block + " " + options + family.options + " lanes=" + lanes);
  }

  /** On the model, given the real sums. */
  Outcome outcome(double[] exact) {
    FilterFeed feed = new FilterFeed(design(1), FilterWeights.of("", weights));
    ErrorTally errors = new ErrorTally();
    feed.play(
        Engine.MODEL,
        task.pixels(1, 0, task.samples.length),
        (pixel, sums) ->
            sums.forEach(sum -> errors.add(sum.estimate() / gain - exact[(int) errors.count()])));
    return new Outcome(Math.sqrt(errors.mse()), feed.meanCycles());
  }

  /** The sums of its own weights with the real samples. */
  double[] exact() {
    DoubleStream.Builder exact = DoubleStream.builder();
    new FilterFeed(design(1), FilterWeights.of("", weights))
        .play(
            Engine.MODEL,
            task.pixels(1, 0, task.samples.length),
            (pixel, sums) -> sums.forEach(sum -> exact.add(sum.exact() / gain)));
    return exact.build().toArray();
  }

  Cost cost(int lanes, double cycles) throws IOException {
    Design design = design(lanes);
    DesignUnderTest dut = DesignUnderTest.of(design);
    SynthesisReport fpga = new Synthesis(Target.ICE40, Optional.empty()).run(dut);
    List<SynthesisReport> asic = new ArrayList<>();
    int count = (int) Math.max(FEWEST_PIXELS, Math.min(3000, ENERGY_CYCLES / cycles));
    new FilterFeed(design, FilterWeights.of("", weights))
        .play(
            (own, operations, sink) -> {
              Optional<Workload> work = Optional.of(Workload.of(dut, operations, sink, task.name));
              asic.add(
                  Failable.apply(
                      flow -> flow.run(dut, work), new Synthesis(Target.ASIC, Optional.of(CELLS))));
              return "";
            },
            task.pixels(lanes, 10 * Fashion.SIDE, count),
            (pixel, sums) -> {});
    Energy energy = asic.get(0).energy().orElseThrow();
    return new Cost(
        fpga.size(),
        fpga.megahertz().orElse(Double.NaN),
        asic.get(0).size(),
        asic.get(0).megahertz().orElseThrow(),
        energy.each(),
        ifGated(energy));
  }

  /** An operation's picojoules if a flip-flop got a clock only to change. */
  static double ifGated(Energy energy) {
    return energy.each() - energy.switching().idleClock() / (double) energy.operations();
  }
}
