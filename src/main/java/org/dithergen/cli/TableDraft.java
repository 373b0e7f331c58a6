package org.dithergen.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dithergen.data.OutputFormat;
import org.dithergen.support.AtomicFile;
import org.dithergen.support.Scratch;
import org.jspecify.annotations.Nullable;

/** A table that is being written. Nothing of it is seen until it is whole. */
final class TableDraft implements AutoCloseable {
  final PrintWriter writer;

  private final OutputFormat format;
  private final @Nullable AtomicFile file;
  private final Scratch scratch;
  private final Path text;

  /** For a file, whose name gives the format, or for stdout. */
  TableDraft(@Nullable Path target) throws IOException {
    format =
        target == null ? new OutputFormat(OutputFormat.Kind.CSV, false) : OutputFormat.of(target);
    file = target == null ? null : new AtomicFile(target);
    scratch = new Scratch();
    text = scratch.folder().resolve("table");
    writer = new PrintWriter(Files.newBufferedWriter(text));
  }

  boolean isHex() {
    return format.kind() == OutputFormat.Kind.HEX;
  }

  /** Turns the text into the file's format, which {@link OutputFormat#convert} explains. */
  void finish(boolean headed, boolean codes) throws IOException {
    if (writer.checkError()) {
      throw new IOException(text + ": it cannot be written; free some space");
    }
    if (file != null) {
      file.fill(() -> format.convert(text, headed, codes, file.draft()));
    }
  }

  void publish(PrintWriter stdout) throws IOException {
    if (file != null) {
      file.commit();
      return;
    }
    try (Reader table = Files.newBufferedReader(text)) {
      table.transferTo(stdout);
    }
  }

  @Override
  public void close() {
    writer.close();
    scratch.close();
    if (file != null) {
      file.close();
    }
  }
}
