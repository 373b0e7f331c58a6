package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.floating.MxDefinition;
import org.dithergen.quantize.Quantization;
import org.dithergen.quantize.QuantizeReport;
import org.dithergen.quantize.Request;
import org.dithergen.quantize.Scale;
import org.dithergen.run.Engine;
import org.dithergen.spec.SpecException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Round the tensors of a file to a narrower floating-point format, bit for bit as converter or mx would, and report the errors.",
    footer = {
      "",
      "Every call with the same --seed makes the same draws. To round the same weights again and again, as in training, give each call a seed of its own.",
      "",
      "Examples:",
      "  dithergen quantize model.safetensors --to e4m3 --scale auto --scheme nearest-even -o fp8.safetensors",
      "  dithergen quantize gradients.npz --mx --to e2m1 --codes --seed 7 -o mxfp4.npz"
    })
final class QuantizeCommand extends Action {
  @CommandLine.Parameters(
      paramLabel = "FILE",
      description = "A .npy, .npz or .safetensors file, or a table of text.")
  private Path input = Path.of("");

  @Option(
      names = {"-o", "--output"},
      paramLabel = "OUT",
      required = true,
      description = "Ends in .npy, .npz, .safetensors, .csv, .tsv or .txt.")
  private Path output = Path.of("");

  @Option(names = "--mx", description = "Make OCP Microscaling blocks of 32 along the last axis.")
  private boolean mx;

  @Option(
      names = "--scale",
      paramLabel = "FACTOR",
      description =
          "Multiply by this before rounding, and divide after; auto for the greatest power of two that fits each tensor (default: none).")
  private @Nullable String scale;

  @Option(
      names = "--codes",
      description = "Write the raw codes, with any scales as NAME_scale, in place of the values.")
  private boolean codes;

  @Option(names = "--json", description = "Report as JSON, in place of a table.")
  private boolean json;

  @Option(
      names = "--simulator",
      paramLabel = "NAME",
      description =
          "model (default), or through the RTL: verilator, icarus or builtin. The bytes are the same.")
  private Engine engine = Engine.MODEL;

  @Option(names = "--from", hidden = true)
  private @Nullable String from;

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
            Stream.of(MxDefinition.SCALE_RULE))
        .toList();
  }

  @Override
  CommandLine commandLine() {
    CommandLine line = super.commandLine();
    ParameterOptions.add(
        line,
        "Parameters, as 'dithergen list converter' and 'dithergen list mx' show them",
        parameters());
    return line;
  }

  @Override
  public Integer call() throws IOException {
    if (from != null) {
      throw new SpecException("the source format comes from the file; drop --from");
    }
    requireDistinct(output, input);
    Settings settings = Settings.NONE;
    for (Map.Entry<String, String> given :
        ParameterOptions.given(spec(), parameters(), unused -> false).entrySet()) {
      settings = settings.with(given.getKey(), given.getValue());
    }
    Request request =
        new Request(
            settings,
            mx,
            Optional.ofNullable(scale).map(Scale::parse),
            codes,
            engine,
            jobs.threads());
    QuantizeReport report = Quantization.run(request, input, output, progress(), this::note);
    out().print(json ? report.json() : report.table());
    return Main.FINE;
  }
}
