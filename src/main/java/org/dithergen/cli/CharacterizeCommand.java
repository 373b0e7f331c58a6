package org.dithergen.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Medium;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.signal.ShaperDefinition;
import org.dithergen.data.InputFile;
import org.dithergen.data.tensor.Checkpoint;
import org.dithergen.quantize.Comparison;
import org.dithergen.quantize.Recipe;
import org.dithergen.quantize.Recipes;
import org.dithergen.quantize.Request;
import org.dithergen.quantize.Selection;
import org.dithergen.run.Engine;
import org.dithergen.run.FilterInput;
import org.dithergen.run.FilterWeights;
import org.dithergen.spec.SpecException;
import org.dithergen.study.Characterization;
import org.dithergen.study.FaultStudy;
import org.dithergen.study.FilterStudy;
import org.dithergen.study.FormatStudy;
import org.dithergen.study.Operands;
import org.dithergen.study.PictureStudy;
import org.dithergen.study.Report;
import org.dithergen.study.SignalStudy;
import org.dithergen.study.SoundStudy;
import org.dithergen.study.TestSignal;
import org.dithergen.study.Workers;
import org.dithergen.synth.Synthesis;
import org.dithergen.text.Spelling;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Measure bias, variance, MSE and worst error against N. --scheme (default: four), --to and --random-bits take lists, and -N a list or a doubling range (default 8..1024). On signals, compare all rounding schemes at one N instead. For shaper, plot the noise; for frc, show a ramp.",
    footer = {
      "",
      "Examples:",
      "  dithergen characterize multiplier --scheme dither,systematic -N 8..1024 --width 16",
      "  dithergen characterize multiplier --input xy.csv --target-rmse 0.001 --synth",
      "  dithergen characterize converter --to e4m3,e5m2 --random-bits 2,8 --input model.safetensors",
      "  dithergen characterize fir --weights lowpass.csv -N 64..1024",
      "  dithergen characterize multiplier --width 8 --faults",
      "  dithergen characterize shaper --shaping hearing --rate 44100",
      "  dithergen characterize rounder --signal all -N 256",
      "  dithergen characterize rounder --bits 8 --signed --input audio.npy"
    })
final class CharacterizeCommand extends BlockAction {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "For index.html, the plots and their data (default reports/BLOCK).")
  private @Nullable Path output;

  @Option(
      names = "--operands",
      paramLabel = "P",
      description =
          "Uniform operand sets, draw groups of a signal, or a filter's samples (default 1000).")
  private int sets = 1000;

  @Option(
      names = "--trials",
      paramLabel = "T",
      description = "Trials for each set, or draw groups for each tone (default 100).")
  private int trials = 100;

  @Option(names = "--rtl", description = "Take the figures from Verilator in place of the model.")
  private boolean rtl;

  @Option(names = "--synth", description = "Add error against area.")
  private boolean synth;

  @Mixin private TargetOptions target = new TargetOptions();

  @Option(
      names = "--target-rmse",
      paramLabel = "E",
      description =
          "Name the least W and N with this RMS error on real operands; with --synth, the cheapest design.")
  private @Nullable Double rmse;

  @Option(
      names = "--signal",
      paramLabel = "LIST",
      description =
          "For the blocks that round: constant, ramp, noise, tones, alternating, or all. Plots the error of a draw group's sum, and its spectrum.")
  private @Nullable String signals;

  @Option(
      names = "--input",
      paramLabel = "FILE",
      description =
          "Your own operands, as run takes them. For the blocks that round, your own signal: one column of up to 2^22 samples. For converter, mx and nvfp4 also tensors, as quantize takes them.")
  private @Nullable Path input;

  @Option(
      names = "--weights",
      paramLabel = "FILE",
      description =
          "As run takes them. For fir the default is a low-pass filter, and for conv random kernels.")
  private @Nullable Path weights;

  @Option(
      names = "--faults",
      description =
          "For the pulse blocks, at one N: flip bits, and plot the error against their rate beside the binary baseline.")
  private boolean faults;

  @Option(
      names = "--flip-in",
      paramLabel = "SITE",
      description =
          "With --faults: pulses, for the pulse wires alone, or registers (default: each in turn).")
  private FaultStudy.@Nullable Site site;

  @Option(
      names = "--flip-rates",
      paramLabel = "LIST",
      split = ",",
      description =
          "With --faults: each bit's chances of a flip in a cycle (default 1e-6,1e-5,1e-4,1e-3,1e-2).")
  private List<Double> rates = List.of(1e-6, 1e-5, 1e-4, 1e-3, 1e-2);

  @Mixin private JobsOption jobs = new JobsOption();

  @Override
  boolean lends(Parameter<?> parameter) {
    return DataOptions.lends(parameter, this::block);
  }

  @Override
  public Integer call() throws IOException {
    Workers workers = new Workers(jobs.threads(), progress());
    Engine engine = rtl ? Engine.VERILATOR : Engine.MODEL;
    Definition definition = block().definition();
    Function<Report, String> study;
    if (!faults) {
      refuse("bits flip only with --faults", "--flip-in", "--flip-rates");
    }
    if (faults) {
      study = withFaults(workers);
    } else if (definition.errorSweep().isEmpty() && definition.medium().isPresent()) {
      study = ofMedium(definition.medium().get(), engine, workers);
    } else if (definition.loadsWeights()) {
      study = ofFilter(engine, workers);
    } else if (input != null
        && signals == null
        && Recipes.takesTensors(block())
        && (settings().lists(ErrorSweep.FORMAT) || Checkpoint.isMoreThanAColumn(input))) {
      study = onTensors(input, engine, workers);
    } else if (signals != null
        || (input != null && !definition.onSignals(Settings.NONE).isEmpty())) {
      study = onSignals(engine, workers);
    } else {
      study = againstLength(engine, workers);
    }
    Report report = new Report(output != null ? output : Path.of("reports", block().name()));
    out().print(study.apply(report));
    out().println("\nreport: " + report.write("Error of the " + block().name(), this::note));
    return Main.FINE;
  }

  private Function<Report, String> ofMedium(Medium medium, Engine engine, Workers workers) {
    refuse(
        "characterize " + block().name() + " has signals of its own",
        "--signal",
        "--input",
        "--operands",
        "--trials",
        "--synth",
        "--target-rmse");
    target.synthesis(false, "--synth");
    return switch (medium) {
      case SOUND ->
          new SoundStudy(
                  block().design(settings()),
                  settings().get(ShaperDefinition.RATE),
                  engine,
                  workers)
              ::run;
      case PICTURES -> new PictureStudy(design(), engine, workers)::run;
    };
  }

  private Function<Report, String> withFaults(Workers workers) {
    refuse(
        "--faults plays typical operands on the built-in simulator",
        "--signal",
        "--input",
        "--trials",
        "--synth",
        "--target-rmse",
        "--rtl");
    if (block().definition().loadsWeights()) {
      refuse("--faults plays uniform weights, as many as --taps or --kernel says", "--weights");
    }
    target.synthesis(false, "--synth");
    List<FaultStudy.Site> sites = site == null ? List.of(FaultStudy.Site.values()) : List.of(site);
    return new FaultStudy(
            block(),
            settings(),
            new FaultStudy.Flips(sites, rates.stream().sorted().toList(), sets),
            workers)
        ::run;
  }

  private Function<Report, String> ofFilter(Engine engine, Workers workers) {
    refuse("a filter is measured on one long signal", "--signal", "--trials");
    Optional<Synthesis> synthesis = target.synthesis(synth, "--synth");
    Optional<FilterWeights> loaded =
        Optional.ofNullable(weights).map(file -> FilterWeights.read(file, this::note));
    try (InputFile file = input == null ? null : InputFile.open(input)) {
      FilterStudy.Data data =
          new FilterStudy.Data(
              loaded,
              Optional.ofNullable(file)
                  .map(own -> FilterInput.open(own, block(), false, this::note)),
              sets);
      FilterStudy study = new FilterStudy(block(), settings(), data, engine, workers);
      return report -> study.run(report, synthesis, targetError());
    }
  }

  private OptionalDouble targetError() {
    if (rmse != null && !(rmse > 0)) {
      throw new SpecException("--target-rmse must be above 0, such as 0.001");
    }
    return rmse == null ? OptionalDouble.empty() : OptionalDouble.of(rmse);
  }

  private void refuse(String cause, String... options) {
    for (String option : options) {
      if (spec().commandLine().getParseResult().hasMatchedOption(option)) {
        throw new SpecException(cause + "; drop " + option);
      }
    }
  }

  private Function<Report, String> onTensors(Path tensors, Engine engine, Workers workers) {
    refuse("each value of a tensor is rounded once", "--operands", "--trials", "--target-rmse");
    Optional<Synthesis> synthesis = target.synthesis(synth, "--synth");
    List<Recipe> recipes = Recipes.of(block(), settings());
    Request request =
        new Request(tensors, Selection.ALL, OptionalLong.empty(), engine, jobs.threads());
    return report -> {
      try {
        return new FormatStudy(
                Comparison.run(request, recipes, progress(), this::note), synthesis, workers)
            .fill(report);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    };
  }

  private Function<Report, String> againstLength(Engine engine, Workers workers) {
    Characterization study = new Characterization(block(), settings(), sets, trials, workers);
    Optional<Synthesis> synthesis = target.synthesis(synth, "--synth");
    Operands operands = input == null ? Operands.UNIFORM : study.read(input, this::note);
    return report -> study.run(report, engine, operands, synthesis, targetError());
  }

  private Function<Report, String> onSignals(Engine engine, Workers workers) {
    if (target.synthesis(synth, "--synth").isPresent() || rmse != null) {
      throw new SpecException(
          "--synth and --target-rmse sweep N on uniform operands; drop them, or drop --signal and --input");
    }
    List<TestSignal> chosen =
        signals == null
            ? List.of()
            : Stream.of(signals.split(" *, *", -1))
                .flatMap(CharacterizeCommand::signals)
                .distinct()
                .toList();
    SignalStudy study = new SignalStudy(block(), settings(), sets, trials, engine, workers);
    return report -> study.run(report, chosen, Optional.ofNullable(input), this::note);
  }

  private static Stream<TestSignal> signals(String name) {
    if (name.contains(".") || name.contains("/")) {
      throw new SpecException(
          "--signal takes the names of signals; give your own file with --input "
              + Spelling.shellWord(name));
    }
    return name.equalsIgnoreCase("all")
        ? Stream.of(TestSignal.values())
        : Stream.of(Spelling.parse(TestSignal.class, "signal", name));
  }
}
