package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.stream.Stream;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.floating.FloatDefinitions;
import org.dithergen.catalog.floating.ScaledDefinition;
import org.dithergen.quantize.Comparison;
import org.dithergen.quantize.Decoding;
import org.dithergen.quantize.Quantization;
import org.dithergen.quantize.QuantizeReport;
import org.dithergen.quantize.Recipe;
import org.dithergen.quantize.Recipes;
import org.dithergen.quantize.Request;
import org.dithergen.quantize.Selection;
import org.dithergen.run.Engine;
import org.dithergen.spec.SpecException;
import org.dithergen.study.FormatStudy;
import org.dithergen.study.Report;
import org.dithergen.study.Workers;
import org.dithergen.synth.Synthesis;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

@Command(
    description =
        "Round the tensors of a checkpoint to a narrower format, bit for bit as converter, mx or nvfp4 would, and report the errors. With no -o, compare formats: --to, --scale, --scale-per, --scale-rule, --scheme, --order and --random-bits then take lists.",
    footer = {
      "",
      "Every call with the same --seed makes the same draws. To round the same weights again and again, as in training, give each call its --step.",
      "",
      "Examples:",
      "  dithergen quantize model/ --to mxfp4,nvfp4,int4 --scheme nearest-even,stochastic --synth",
      "  dithergen quantize model/ --to nvfp4 --scheme nearest-even --exclude '*norm*' -o rounded/",
      "  dithergen quantize model.safetensors --to e4m3 --scale-per 128x128 --codes -o fp8.safetensors",
      "  dithergen quantize fp8.safetensors --decode -o values.safetensors",
      "  dithergen quantize weights.npz --to bf16 --order nested --step 1000 -o next.npz"
    })
final class QuantizeCommand extends Action {
  @CommandLine.Parameters(
      paramLabel = "INPUT",
      description =
          "A .npy, .npz or .safetensors file, a table of text, or a checkpoint's folder or index.")
  private Path input = Path.of("");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      description =
          "Ends in .npy, .npz, .safetensors, .csv, .tsv or .txt; or for a checkpoint's folder, a new folder.")
  private @Nullable Path output;

  @Option(
      names = "--to",
      paramLabel = "G",
      description =
          "The results' format (default bf16): one that converter has, such as e4m3, int8 or int4; or mxfp8, mxfp6, mxfp4, mxint8 or nvfp4.")
  private @Nullable String to;

  @Option(names = "--mx", description = "Make OCP Microscaling blocks with the elements of --to.")
  private boolean mx;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description =
          "Multiply by this before rounding, and divide after; amax takes the largest size to the largest number, and auto is the greatest power of two that fits (default: none; amax for integers, nvfp4 and --scale-per).")
  private @Nullable String scale;

  @Option(
      names = "--scale-per",
      paramLabel = "TILE",
      description =
          "What shares a factor: tensor (default), row, or RxC such as 1x32 or 128x128. For nvfp4, 16x16 shares a scale.")
  private @Nullable String scalePer;

  @Option(
      names = "--from",
      paramLabel = "F",
      description =
          "The format in which the block takes its samples (default: each tensor's own, or with a factor fp32).")
  private @Nullable String from;

  @Option(
      names = "--include",
      paramLabel = "GLOB",
      description =
          "Round only the tensors whose whole names match, as with 'layers.*.weight'. Repeatable.")
  private List<String> included = new ArrayList<>();

  @Option(
      names = "--exclude",
      paramLabel = "GLOB",
      description = "Keep those that match, as with '*norm*'. Repeatable.")
  private List<String> excluded = new ArrayList<>();

  @Option(
      names = "--step",
      paramLabel = "T",
      description = "Draw as hardware with a channel for each value does in pass T, from 0.")
  private @Nullable Long step;

  @Option(
      names = "--codes",
      description = "Write the raw codes, with any scales as NAME_scale, in place of the values.")
  private boolean codes;

  @Option(names = "--decode", description = "Turn what --codes wrote back into values.")
  private boolean decode;

  @Option(
      names = "--synth",
      description = "In a comparison, add each block's size and MHz, and plot error against area.")
  private boolean synth;

  @Mixin private TargetOptions target = new TargetOptions();

  @Option(
      names = "--report",
      paramLabel = "DIR",
      description = "For a comparison's plots (default with --synth: reports/quantize).")
  private @Nullable Path report;

  @Option(names = "--json", description = "Report as JSON, in place of a table.")
  private boolean json;

  @Option(
      names = "--simulator",
      paramLabel = "NAME",
      description =
          "model (default), or through the RTL: verilator, icarus or builtin. The bytes are the same.")
  private Engine engine = Engine.MODEL;

  @Mixin private JobsOption jobs = new JobsOption();

  private static List<Parameter<?>> parameters() {
    return Stream.concat(
            Catalog.block("converter").parameters().stream()
                .filter(
                    parameter ->
                        !List.of(
                                Parameters.STAGES,
                                Parameters.FLAGS,
                                Parameters.MAX_CHANNELS,
                                Parameters.RESEED)
                            .contains(parameter)),
            Stream.of(ScaledDefinition.SCALE_RULE))
        .toList();
  }

  @Override
  CommandLine commandLine() {
    CommandLine line = super.commandLine();
    Map<Parameter<?>, String> own = Catalog.block("converter").definition().help();
    ParameterOptions.add(
        line,
        "Parameters, as 'dithergen list' shows them for converter, mx and nvfp4",
        parameters(),
        parameter ->
            // These describe the ports, of which a file has none.
            Parameters.COMMON.contains(parameter) || parameter.equals(Parameters.ENTROPY)
                ? Optional.empty()
                : Optional.of(own.getOrDefault(parameter, parameter.help())));
    return line;
  }

  @Override
  public Integer call() throws IOException {
    requireDistinct(output, input);
    if (decode) {
      decode();
      return Main.FINE;
    }
    Settings settings = settings();
    Request request =
        new Request(
            input,
            new Selection(included, excluded),
            step == null ? OptionalLong.empty() : OptionalLong.of(step),
            engine,
            jobs.threads());
    Optional<Synthesis> flow = target.synthesis(synth, "--synth");
    if (output == null) {
      compare(request, Recipes.of(settings, mx), flow);
      return Main.FINE;
    }
    Optional<String> comparing =
        synth || report != null
            ? Optional.of(synth ? "--synth" : "--report")
            : Recipes.list(settings).map(name -> "a list for --" + name);
    if (comparing.isPresent()) {
      throw new SpecException(
          comparing.get() + " is for a comparison, which writes no tensors; drop it, or drop -o");
    }
    QuantizeReport done =
        Quantization.run(
            request, Recipes.of(settings, mx).get(0), codes, output, progress(), this::note);
    if (json) {
      done.json(out());
    } else {
      done.table(out());
    }
    return Main.FINE;
  }

  private Settings settings() {
    Map<String, String> given =
        new LinkedHashMap<>(ParameterOptions.given(spec(), parameters(), unused -> false));
    Optional.ofNullable(to).ifPresent(text -> given.put(FloatDefinitions.TO.name(), text));
    Optional.ofNullable(from).ifPresent(text -> given.put(FloatDefinitions.FROM.name(), text));
    Optional.ofNullable(scale).ifPresent(text -> given.put(Recipe.SCALE, text));
    Optional.ofNullable(scalePer).ifPresent(text -> given.put(Recipe.SCALE_PER, text));
    return new Settings(given, Map.of());
  }

  private void decode() throws IOException {
    for (OptionSpec option : spec().commandLine().getParseResult().matchedOptions()) {
      if (!List.of("--decode", "--output", "--jobs").contains(option.longestName())) {
        throw new SpecException(
            "--decode takes all that it needs from the file; drop " + option.longestName());
      }
    }
    if (output == null) {
      throw new SpecException("--decode writes values; say where with -o");
    }
    out().print(Decoding.run(input, output, progress(), this::note));
  }

  private void compare(Request request, List<Recipe> recipes, Optional<Synthesis> flow)
      throws IOException {
    if (codes) {
      throw new SpecException("--codes writes a file; say where with -o");
    }
    Optional<Report> page = Optional.empty();
    if (report != null || synth) {
      page = Optional.of(new Report(report != null ? report : Path.of("reports", "quantize")));
    }
    FormatStudy study =
        new FormatStudy(
            Comparison.run(request, recipes, progress(), this::note),
            flow,
            new Workers(jobs.threads(), progress()));
    out().print(json ? study.json() : study.text());
    if (page.isPresent()) {
      study.fill(page.get());
      String place = "report: " + page.get().write("Formats on " + input.getFileName(), this::note);
      if (json) {
        note(place);
      } else {
        out().println("\n" + place);
      }
    }
  }
}
