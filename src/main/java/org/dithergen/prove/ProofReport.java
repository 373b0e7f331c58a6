package org.dithergen.prove;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.dithergen.pack.OwnedFiles;
import org.dithergen.support.AtomicFile;
import org.dithergen.text.Table;

/** A proof's findings as a table, with each counterexample written to a file. */
public final class ProofReport {
  private ProofReport() {}

  /**
   * Given the file for each counterexample, by its number from 0; none is written where there is
   * none.
   */
  public static String table(List<Proof.Finding> findings, IntFunction<Optional<Path>> files)
      throws IOException {
    Table table = new Table();
    int written = 0;
    for (Proof.Finding finding : findings) {
      table.row(finding.summary(), finding.property());
      Optional<Path> file = finding.trace().isEmpty() ? Optional.empty() : files.apply(written++);
      if (file.isPresent()) {
        AtomicFile.write(file.get(), finding.trace());
        table.row("", "counterexample: " + file.get());
      }
    }
    return table.toString();
  }

  /** The named file for the first counterexample, and new files beside it for any more. */
  public static Path beside(Path named, int number) {
    return number == 0
        ? named
        : OwnedFiles.unused(
            named.resolveSibling(String.valueOf(named.getFileName()).replaceFirst("\\.vcd$", "")),
            ".vcd");
  }
}
