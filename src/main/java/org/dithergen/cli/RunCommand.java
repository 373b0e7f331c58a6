package org.dithergen.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Reader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.data.OutputFormat;
import org.dithergen.run.Engine;
import org.dithergen.run.MatrixRun;
import org.dithergen.run.OperandRun;
import org.dithergen.spec.SpecException;
import org.dithergen.support.AtomicFile;
import org.dithergen.support.Scratch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    description = "Run your own numbers through a block's RTL, and print CSV.",
    footer = {
      "",
      "Examples:",
      "  dithergen run multiplier -N 64 --input pairs.csv",
      "  dithergen run matmul --bits 3 --signed --left a.npy --right b.csv -o c.csv"
    })
final class RunCommand extends BlockAction {
  private static final String RANGE = "--range";

  @Option(
      names = "--input",
      paramLabel = "FILE",
      description = "A column for each operand: CSV, TSV, .npy or IDX.")
  private @Nullable Path input;

  @Option(
      names = "--left",
      paramLabel = "A",
      description = "For matmul: the left matrix, of any number of rows.")
  private @Nullable Path left;

  @Option(
      names = "--right",
      paramLabel = "B",
      description = "For matmul: the right matrix, of at most 2^22 numbers.")
  private @Nullable Path right;

  @Option(
      names = RANGE,
      paramLabel = "LO,HI",
      description =
          "For matmul: what the quantiser spans (default 0,1; with --signed -1,1), or auto for each matrix's own. 0 gets a level, unless --signed. For a function: what its result spans.")
  private @Nullable String range;

  @Option(
      names = "--simulator",
      paramLabel = "NAME",
      description = "verilator (default), icarus, builtin, or model for no RTL at all.")
  private Engine engine = Engine.VERILATOR;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description = "Write here in place of stdout: .csv, .tsv or .npy, with or without .gz.")
  private @Nullable Path output;

  /** Only for matrices is --range this command's own. */
  @Override
  boolean lends(Parameter<?> parameter) {
    return parameter.option().equals(RANGE) && !block().definition().takesMatrices();
  }

  @Override
  public Integer call() throws IOException {
    requireDistinct(output, input, left, right);
    // Nothing is shown until every row has been read and checked.
    String summary;
    try (Scratch scratch = new Scratch()) {
      Path csv = scratch.folder().resolve("result.csv");
      if (output == null) {
        summary = compute(csv);
        try (Reader results = Files.newBufferedReader(csv)) {
          results.transferTo(out());
        }
      } else {
        OutputFormat format = OutputFormat.of(output);
        try (AtomicFile file = new AtomicFile(output)) {
          summary = compute(csv);
          file.fill(() -> format.convert(csv, input != null, file.draft()));
          file.commit();
        }
      }
    }
    if (!out().checkError() && !Stdout.isReaderGone()) {
      note(summary);
    }
    return Main.FINE;
  }

  private String compute(Path csv) throws IOException {
    try (PrintWriter draft = new PrintWriter(Files.newBufferedWriter(csv))) {
      String summary = compute(draft);
      if (draft.checkError()) {
        throw new IOException(csv + ": it cannot be written; free some space");
      }
      return summary;
    }
  }

  private String compute(PrintWriter draft) {
    if (block().definition().takesMatrices()) {
      if (left == null || right == null || input != null) {
        throw new SpecException("run matmul needs --left A and --right B, and no --input");
      }
      return new MatrixRun(settings(), Optional.ofNullable(range))
          .run(left, right, engine, draft, this::note);
    } else {
      OperandRun run = new OperandRun(design(), this::note);
      if (input == null || left != null || right != null) {
        throw new SpecException(
            "run " + block().name() + " needs --input FILE; --left and --right are for matmul");
      }
      return run.run(input, engine, draft);
    }
  }
}
