package org.dithergen.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.run.Engine;
import org.dithergen.sim.builtin.FaultyStepper;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** What flipped bits do to a pulse block, beside its binary baseline. */
public final class FaultStudy {
  /** Operations for each try of one flip in each signal. */
  private static final int OPERATIONS_A_SINGLE_FLIP = 4;

  private static final String PULSE = "a pulse";

  private final List<Design> designs = new ArrayList<>();
  private final Pattern pulseWires;
  private final Flips flips;
  private final Workers workers;
  private final Transcript summary = new Transcript();

  /** Where bits flip. */
  public enum Site {
    PULSES,
    REGISTERS
  }

  /**
   * What is tried.
   *
   * @param rates each a bit's chance in a cycle
   */
  public record Flips(List<Site> sites, List<Double> rates, int operations) {}

  /** What some tries came to. */
  private static final class Tally {
    final DoubleStream.Builder squares = DoubleStream.builder();
    long tries;
    long lost;
    long flipped;
    double worst;

    void add(Optional<double[]> errors) {
      tries++;
      lost += errors.isEmpty() ? 1 : 0;
      errors.ifPresent(
          own -> {
            squares.add(StatUtils.sumSq(own) / own.length);
            worst = Arrays.stream(own).map(Math::abs).reduce(worst, Math::max);
          });
    }

    /** Call it once. */
    Result result() {
      Estimate rms = Estimate.mean(squares.build().toArray()).root();
      return new Result(
          (double) flipped / (double) tries, rms, worst, (double) lost / (double) tries);
    }
  }

  private record Result(double flips, Estimate rms, double worst, double lost) {
    String lostText() {
      return Spelling.number(100 * lost, 2) + "%";
    }
  }

  /**
   * One design's results: at each site, rate by rate from 0 on, and for one flip in each signal.
   */
  private record Measured(
      String label, Map<Site, List<Result>> byRate, Map<String, Result> bySignal) {}

  /** The scheme may be a list. */
  public FaultStudy(Block block, Settings settings, Flips flips, Workers workers) {
    this.flips = flips;
    this.workers = workers;
    Limits.require("--operands", flips.operations, 20, 1_000_000);
    if (!flips.rates.stream().allMatch(rate -> rate > 0 && rate <= 0.5)) {
      throw new SpecException("--flip-rates are chances above 0 and up to 0.5, such as 1e-5,1e-3");
    }
    if (settings.values().getOrDefault(Parameters.LENGTH.name(), "").matches(".*(,|\\.\\.).*")) {
      throw new SpecException("--faults takes one N; run it once for each");
    }
    ErrorSweep sweep = SweptDesigns.sweep(block);
    pulseWires =
        sweep
            .pulseWires()
            .orElseThrow(
                () ->
                    new SpecException(
                        "--faults is for the pulse blocks, and "
                            + block.name()
                            + " is not one; drop it"));
    if (settings.get(Parameters.INTERFACE).isPresent()
        || settings.get(Parameters.RESEED).isPresent()) {
      throw new SpecException("--faults studies the block alone; drop --interface and --reseed");
    }
    sweep
        .eachScheme(settings, List.of(Scheme.STOCHASTIC, Scheme.SYSTEMATIC))
        .forEach(own -> designs.add(block.design(own)));
    designs.forEach(Engine::requireGenerators);
    Settings resolved = designs.get(0).settings();
    block
        .definition()
        .baseline(resolved)
        .map(Catalog::block)
        .ifPresent(binary -> designs.add(alike(binary, resolved)));
  }

  /** With the same sizes, as far as it has them. */
  private static Design alike(Block binary, Settings resolved) {
    Settings settings = Settings.NONE;
    for (Parameter<?> parameter : binary.definition().parameters()) {
      String value = resolved.values().get(parameter.name());
      settings = value == null ? settings : settings.with(parameter.name(), value);
    }
    return binary.design(settings);
  }

  /** Fills the report, and returns its tables as text. */
  public String run(Report report) {
    List<Measured> all = workers.map("faults", designs, this::measure);
    summary.say(
        report,
        "%s: %s %s, on the built-in simulator. A rate is each bit's chance of a flip in a cycle.\nAn operation whose results never come, or break the handshake, is lost, and is in no error."
                .formatted(
                    designs.get(0).invocation().without(List.of("scheme")).arguments(),
                    flips.operations,
                    designs.get(0).behaviour().describeTypical())
            + (designs.get(designs.size() - 1).block().equals(designs.get(0).block())
                ? " This design has no binary baseline."
                : ""));
    Table table =
        new Table()
            .row(
                "design",
                "flips in",
                "rate",
                "flips an operation",
                "RMS error",
                "worst error",
                "lost");
    List<Plot.Series> lines = new ArrayList<>();
    for (Measured design : all) {
      design.byRate.forEach(
          (site, results) -> {
            List<Plot.Point> points = new ArrayList<>();
            for (int index = 0; index < results.size(); index++) {
              Result result = results.get(index);
              double rate = index == 0 ? 0 : flips.rates.get(index - 1);
              table.row(
                  design.label,
                  Words.of(site),
                  Spelling.number(rate, 3),
                  Spelling.number(result.flips, 3),
                  result.rms.text(2),
                  Spelling.number(result.worst, 2),
                  result.lostText());
              points.add(new Plot.Point(rate, result.rms));
            }
            lines.add(
                new Plot.Series(
                    design.label,
                    design.label + ", " + Words.of(site),
                    true,
                    points.subList(1, points.size())));
          });
    }
    report.plot(
        new Plot(
            "faults",
            "Error against the rate of flips",
            new Plot.Axis("flips for each bit and cycle", Plot.Scale.LOG_10),
            new Plot.Axis("RMS error", Plot.Scale.LOG_10),
            lines));
    summary.show(report, table);
    Table single =
        new Table().row("design", "one flip in", "moves the result by: RMS", "at worst", "lost");
    all.forEach(
        design ->
            design.bySignal.forEach(
                (signal, result) ->
                    single.row(
                        design.label,
                        signal,
                        Spelling.number(result.rms.value(), 2),
                        Spelling.number(result.worst, 2),
                        result.lostText())));
    summary.show(report, single);
    return summary.toString();
  }

  private Measured measure(Design design) {
    SplittableRandom random = new SplittableRandom(1);
    boolean hasPulses = design.block().equals(designs.get(0).block());
    try (FaultTrials trials =
        new FaultTrials(
            design, path -> hasPulses && pulseWires.matcher(path).matches(), flips.operations)) {
      Map<Site, List<FaultyStepper.Bit>> sites =
          new EnumMap<>(
              Map.of(
                  Site.PULSES, trials.stepper().wires, Site.REGISTERS, trials.stepper().registers));
      sites.keySet().retainAll(flips.sites);
      sites.values().removeIf(List::isEmpty);
      Map<String, List<FaultyStepper.Bit>> signals =
          sites.values().stream()
              .flatMap(List::stream)
              .collect(
                  Collectors.groupingBy(
                      bit -> bit.stays() ? bit.signal().replaceAll("\\d+", "#") : PULSE,
                      LinkedHashMap::new,
                      Collectors.toList()));
      Map<Site, List<Tally>> byRate =
          mapped(
              sites, bits -> Stream.generate(Tally::new).limit(flips.rates.size() + 1L).toList());
      Map<String, Tally> bySignal = mapped(signals, bits -> new Tally());
      for (int number = 0; number < flips.operations; number++) {
        int cycles = trials.next();
        double[] clean = trials.errors();
        byRate.forEach(
            (site, tallies) -> {
              tallies.get(0).add(Optional.of(clean));
              for (int index = 1; index < tallies.size(); index++) {
                Tally tally = tallies.get(index);
                tally.add(
                    trials.errors(
                        atRate(
                            Objects.requireNonNull(sites.get(site)),
                            flips.rates.get(index - 1),
                            random,
                            tally)));
              }
            });
        if (number % OPERATIONS_A_SINGLE_FLIP == 0) {
          signals.forEach(
              (signal, bits) ->
                  Objects.requireNonNull(bySignal.get(signal))
                      .add(
                          trials
                              .errors(once(bits, cycles, random))
                              .map(errors -> MathArrays.ebeSubtract(errors, clean))));
        }
      }
      return new Measured(
          design.settings().get(Parameters.SCHEME).map(Words::of).orElse(design.block().name()),
          mapped(byRate, tallies -> tallies.stream().map(Tally::result).toList()),
          mapped(bySignal, Tally::result));
    }
  }

  private static <K, A, B> Map<K, B> mapped(Map<K, A> map, Function<A, B> change) {
    Map<K, B> changed = new LinkedHashMap<>();
    map.forEach((key, value) -> changed.put(key, change.apply(value)));
    return changed;
  }

  /** Each bit flips by itself, so the gaps between flips are geometric. */
  private static Supplier<List<FaultyStepper.Bit>> atRate(
      List<FaultyStepper.Bit> bits, double rate, SplittableRandom random, Tally tally) {
    DoubleSupplier gap = () -> Math.floor(Math.log(1 - random.nextDouble()) / Math.log1p(-rate));
    double[] next = {gap.getAsDouble()};
    return () -> {
      List<FaultyStepper.Bit> now = new ArrayList<>();
      for (; next[0] < bits.size(); next[0] += 1 + gap.getAsDouble()) {
        now.add(bits.get((int) next[0]));
      }
      next[0] -= bits.size();
      tally.flipped += now.size();
      return now;
    };
  }

  /** One of the bits, in one of so many cycles. */
  private static Supplier<List<FaultyStepper.Bit>> once(
      List<FaultyStepper.Bit> bits, int cycles, SplittableRandom random) {
    AtomicInteger wait = new AtomicInteger(random.nextInt(cycles));
    FaultyStepper.Bit bit = bits.get(random.nextInt(bits.size()));
    return () -> wait.getAndDecrement() == 0 ? List.of(bit) : List.of();
  }
}
