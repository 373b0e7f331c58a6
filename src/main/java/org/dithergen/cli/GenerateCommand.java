package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.dithergen.catalog.Design;
import org.dithergen.pack.GeneratedFolder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Write a block's Verilog, manifest, datasheet, testbench and project files.",
    footer = {
      "",
      "Examples:",
      "  dithergen generate multiplier --scheme systematic --width 16 -N 256",
      "  dithergen generate circuit --expr \"avg(a*b, 1-c) * 0.3\" --name blend -o ip/blend"
    })
final class GenerateCommand extends BlockAction {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder (default generated-rtl/NAME).")
  private @Nullable Path output;

  @Override
  public Integer call() throws IOException {
    Design design = design();
    Path folder = output != null ? output : Path.of("generated-rtl", design.module().name());
    int files = GeneratedFolder.write(design, folder, this::note);
    out()
        .println(
            folder
                + ": "
                + files
                + " files; the top module is "
                + design.name()
                + ", and "
                + design.name()
                + ".md is its datasheet");
    return Main.FINE;
  }
}
