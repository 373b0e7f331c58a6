package org.dithergen.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Block;
import org.dithergen.pack.Extra;
import org.dithergen.pack.FolderUpdate;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.pack.IpPackage;
import org.dithergen.pack.PackageSpec;
import org.dithergen.pack.ProjectFolder;
import org.dithergen.project.Project;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Words;
import org.dithergen.text.Table;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Write a block's Verilog, manifest, datasheet, testbench and project files.",
    footer = {
      "",
      "Examples:",
      "  dithergen generate multiplier --scheme systematic --width 16 -N 256",
      "  dithergen generate circuit --expr \"avg(a*b, 1-c) * 0.3\" --name blend -o ip/blend",
      "  dithergen generate rounder --width 12,16,24 --bits 8 --with c",
      "  dithergen generate --project dithergen.yaml --check"
    })
final class GenerateCommand extends BlockAction {
  @Option(
      names = {"-o", "--output"},
      paramLabel = "DIR",
      description = "The folder (default generated-rtl/NAME).")
  private @Nullable Path output;

  @Option(
      names = "--project",
      paramLabel = "FILE",
      description =
          "Write every design of a project file, with one file list and one FuseSoC core.")
  private @Nullable Path project;

  @Option(
      names = "--with",
      paramLabel = "EXTRA",
      split = ",",
      description =
          "c for a model in C, SystemVerilog (DPI) and Python; vhdl for a component package.")
  private List<Extra> extras = new ArrayList<>();

  @Option(
      names = "--check",
      description =
          "Write nothing: list the files that are stale, edited or missing, and exit 1 if there are any.")
  private boolean check;

  @Override
  public Integer call() throws IOException {
    if (project != null) {
      return generate(project);
    }
    PackageSpec spec = packageSpec(Block::design).with(extras);
    Path folder = output != null ? output : Path.of("generated-rtl", spec.design().module().name());
    if (check) {
      return report(GeneratedFolder.update(folder, IpPackage.files(spec)));
    }
    int files = GeneratedFolder.write(spec, folder, this::note);
    out()
        .println(
            "%s: %s files; the top module is %s, and %3$s.md is its datasheet"
                .formatted(folder, files, spec.name()));
    return Main.FINE;
  }

  private int generate(Path file) throws IOException {
    if (output != null || !extras.isEmpty()) {
      throw new SpecException(
          "a project's file has its 'output' and 'with'; drop -o and --with here");
    }
    Project designs = project(file);
    FolderUpdate update = designs.update();
    if (check) {
      return report(update);
    }
    update.write(this::note);
    out()
        .println(
            "%s: %s files for %s design(s); %s lists their Verilog"
                .formatted(
                    shown(update.folder()),
                    update.files().size(),
                    designs.designs(),
                    update.folder().resolve(ProjectFolder.FILE_LIST)));
    return Main.FINE;
  }

  private int report(FolderUpdate update) {
    Map<Path, FolderUpdate.State> differences = update.differences();
    Table table = new Table();
    differences.forEach(
        (file, state) -> table.row(Words.of(state), Words.markingControls(file.toString())));
    out().print(table);
    out()
        .println(
            shown(update.folder())
                + (differences.isEmpty()
                    ? ": all " + update.files().size() + " files are up to date"
                    : ": "
                        + differences.size()
                        + " file(s) differ; the same command without --check brings them up to date"));
    return differences.isEmpty() ? Main.FINE : Main.DISAGREEMENT;
  }

  private static String shown(Path folder) {
    return StringUtils.defaultIfEmpty(folder.toString(), ".");
  }
}
