package org.dithergen.study;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.run.Engine;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** Error against N for a block in several schemes, and what follows from it. */
public final class Characterization {

  private final List<Design> designs;
  private final ErrorSweep sweep;
  private final Variants variants;
  private final int sets;
  private final int trials;
  private final Workers workers;
  private final Transcript summary = new Transcript();

  /** The settings may have lists, as {@link SweptDesigns} takes them. */
  public Characterization(Block block, Settings settings, int sets, int trials, Workers workers) {
    this.sets = Limits.require("--operands", sets, 20, 1_000_000);
    this.trials = Limits.require("--trials", trials, 2, 1_000_000);
    this.workers = workers;
    sweep = SweptDesigns.sweep(block);
    variants = Variants.of(settings);
    designs = SweptDesigns.of(block, settings, SweptDesigns.usualLengths(settings));
  }

  /** The operands in a user's file. */
  public Operands read(Path file, Consumer<String> notes) {
    return Operands.read(file, designs.get(0), notes);
  }

  /** Fills the report, and returns its tables as text. */
  public String run(
      Report report,
      Engine engine,
      Operands operands,
      Optional<Synthesis> synthesis,
      OptionalDouble target) {
    Design first = designs.get(0);
    if (first.settings().get(Parameters.CHANNELS).isPresent()) {
      throw new SpecException(
          "every channel has the errors of one signal; drop --channels to characterize");
    }
    if (target.isPresent() && !first.block().parameters().contains(Parameters.WIDTH)) {
      throw new SpecException(
          "--target-rmse looks for W and N, and "
              + first.block().name()
              + " has no --width; drop --target-rmse, and read N off the plot");
    }
    if (target.isPresent()) {
      first.calculation("--target-rmse");
      if (designs.stream()
          .anyMatch(design -> design.settings().get(Parameters.ORDER).isPresent())) {
        throw new SpecException(
            "--target-rmse tries any N, on constants, where the order changes no error; drop --order");
      }
      if (first.settings().get(Parameters.PULSES).isPresent()) {
        throw new SpecException(
            "--target-rmse tries any N, and --pulses changes no error; drop --pulses");
      }
      if (variants.randomBits()) {
        throw new SpecException(
            "--target-rmse looks for W and N alone; give one number for --random-bits");
      }
    }
    int threads = (workers.threads() + designs.size() - 1) / designs.size();
    ErrorCurves curves =
        ErrorCurves.measure(
            "error",
            designs,
            variants,
            design -> ErrorPoint.measure(design, operands, sets, trials, engine, threads),
            workers);
    String unit = unit(first);
    summary.say(report, method(first, engine, operands));
    List<Plot.Series> expected = new ArrayList<>(curves.dashed("theory", ErrorPoint::theory));
    if (!variants.formats()) {
      expected.add(curves.bound());
    }
    report.plot(
        curves.plot("mse", "Mean squared error", "MSE (" + unit + "²)", ErrorPoint::mse, expected));
    report.plot(
        curves.plot(
            "bias",
            "Bias at one operand set",
            "mean |bias| (" + unit + ")",
            ErrorPoint::bias,
            curves.dashed("if unbiased", ErrorPoint::noise)));
    report.plot(
        curves.plot(
            "variance", "Variance", "variance (" + unit + "²)", ErrorPoint::variance, List.of()));
    report.plot(
        curves.plot(
            "worst",
            "Largest error seen",
            "error (" + unit + ")",
            point -> Estimate.exact(point.worst()),
            List.of()));
    summary.show(report, curves.table());
    summary.show(report, curves.slopes());
    if (first.frames().isPresent()) {
      streams(report, curves, operands, unit);
    }
    synthesis.ifPresent(flow -> area(report, curves, flow, unit));
    target.ifPresent(
        rmse -> new Advice(report, summary, workers, operands, rmse).give(curves, synthesis));
    return summary.toString();
  }

  private String unit(Design design) {
    return sweep.inValues() ? "value" : design.bounds().orElseThrow().unit();
  }

  private String method(Design design, Engine engine, Operands operands) {
    String source = engine.source();
    String head = variants.common(design, "scheme", "length") + ": ";
    if (design.calculation().isEmpty()) {
      return head
          + "the uniform ones of "
          + sets
          + " operations, on "
          + source
          + ". Errors are in "
          + unit(design)
          + ", and the bias is over all results.";
    }
    Calculation block = design.calculation().get();
    return head
        + operands.describe(block, sets)
        + " with "
        + (block.beats() > 1 ? "at least " : "")
        + trials
        + " trials each, on "
        + source
        + ".\n"
        + (designs.stream().anyMatch(each -> each.calculation().orElseThrow().samplesPerTrial() > 1)
            ? "A trial is the mean of N equal samples. "
            : "")
        + (design.block().parameters().contains(Parameters.WIDTH)
            ? "Errors are against the W-bit operands; rounding a real number to those adds an RMS error of "
                + Spelling.number(block.operands().get(0).format().step(0) / Math.sqrt(12), 2)
                + " to each."
            : "Errors are real numbers, against the samples as their own format holds them.");
  }

  private void streams(Report report, ErrorCurves curves, Operands operands, String unit) {
    List<StreamQuality> qualities =
        workers.map(
            "streams",
            curves.points(),
            point -> StreamQuality.measure(point.design(), operands.codes(point.design(), sets)));
    Function<ErrorPoint, StreamQuality> quality =
        point -> qualities.get(curves.points().indexOf(point));
    int length = curves.longest(curves.schemes().get(0)).length();
    report.heading("Inside a frame");
    report.paragraph(
        "From the model. The cross-correlation (SCC) is that of the two frames that meet; for an encoder, of two with different seeds."
            + " A unary frame is accurate only once it is complete, so only schemes without one can be stopped early. To choose N at run time in any scheme, use --length-port.");
    report.plot(
        curves.plot(
            "scc",
            "Cross-correlation",
            "mean |SCC|",
            point -> quality.apply(point).correlation(),
            List.of()));
    List<Plot.Series> lines =
        curves.schemes().stream()
            .map(s -> Plot.Series.measured(s, quality.apply(curves.longest(s)).progress()))
            .toList();
    // A slot is a cycle unless there are several in one, and the CSV's column has a released name.
    String elapsed =
        designs.get(0).settings().get(Parameters.PULSES).isPresent()
            ? "slots elapsed"
            : "cycles elapsed";
    report.plot(
        new Plot(
            "progress",
            "Error against " + elapsed + ", N = " + length,
            new Plot.Axis(elapsed, Plot.Scale.LINEAR),
            new Plot.Axis("RMS error (" + unit + ")", Plot.Scale.LOG_10),
            lines));
    Table table = new Table().row("at N = " + length, "mean |SCC|", "RMS error half way");
    for (String scheme : curves.schemes()) {
      StreamQuality own = quality.apply(curves.longest(scheme));
      table.row(
          scheme,
          own.correlation().text(),
          own.progress().get((own.progress().size() - 1) / 2).y().text());
    }
    summary.show(report, table);
  }

  private void area(Report report, ErrorCurves curves, Synthesis flow, String unit) {
    Areas areas = Areas.of(designs, flow, workers);
    List<SynthesisReport> results = areas.reports();
    String size = areas.unit();
    Table table = new Table().row("scheme", "N", size, "MHz", "cycles", "RMS error");
    Map<String, List<Plot.Point>> lines = new LinkedHashMap<>();
    for (int i = 0; i < results.size(); i++) {
      ErrorPoint point = curves.points().get(i);
      SynthesisReport result = results.get(i);
      Estimate error = point.mse().root();
      lines
          .computeIfAbsent(curves.scheme(point), scheme -> new ArrayList<>())
          .add(new Plot.Point(result.size(), error));
      double megahertz = result.megahertz().orElse(Double.NaN);
      table.row(
          curves.scheme(point),
          point.length(),
          Spelling.number(result.size(), 7),
          Spelling.number(megahertz, 3),
          point.design().blueprint().interval(),
          error.text());
    }
    report.heading("Area");
    report.plot(
        new Plot(
            "area",
            "Error against area, one point for each N",
            new Plot.Axis(size, Plot.Scale.LINEAR),
            new Plot.Axis("RMS error (" + unit + ")", Plot.Scale.LOG_10),
            lines.entrySet().stream()
                .map(line -> Plot.Series.measured(line.getKey(), line.getValue()))
                .toList()));
    summary.show(report, table);
  }
}
