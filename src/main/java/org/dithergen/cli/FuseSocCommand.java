package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.pack.PackageSpec;
import org.dithergen.project.Project;
import picocli.CommandLine;
import picocli.CommandLine.Command;

@Command(
    description =
        "Generate what a FuseSoC core asks for, in the current folder. FuseSoC runs this itself, through the core in share/fusesoc.",
    footer = {"", "Examples:", "  dithergen fusesoc rounder_input.yml"})
final class FuseSocCommand extends Action {
  @CommandLine.Parameters(
      paramLabel = "INPUT.yml",
      description = "The file that FuseSoC writes for a generator.")
  private Path input = Path.of("");

  @Override
  public Integer call() throws IOException {
    for (PackageSpec spec : Project.readForFuseSoc(input, this::note)) {
      out()
          .println(
              spec.name()
                  + ": "
                  + GeneratedFolder.write(spec, Path.of(spec.name()), this::note)
                  + " files");
    }
    return Main.FINE;
  }
}
