package org.dithergen.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.data.InputFile;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.run.BeatLog;
import org.dithergen.run.ChannelColumns;
import org.dithergen.run.CodeRun;
import org.dithergen.run.Engine;
import org.dithergen.run.MatrixEngine;
import org.dithergen.run.MatrixRun;
import org.dithergen.run.ModuleRun;
import org.dithergen.run.OperandRun;
import org.dithergen.run.Runner;
import org.dithergen.spec.SpecException;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.ModuleUnderTest;
import org.dithergen.verify.UnderTest;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Run your own numbers through a block or a folder, and print CSV.",
    footer = {
      "",
      "Examples:",
      "  dithergen run multiplier -N 64 --input pairs.csv",
      "  dithergen run matmul --bits 3 --signed --left a.npy --right b.csv -o c.csv",
      "  dithergen run shaper --shaping hearing --input master.wav -o cd.wav",
      "  dithergen run --rtl ip/round_audio --codes --input x.csv --stimulus in.hex -o out.hex"
    })
final class RunCommand extends BlockAction {
  private static final String RANGE = "--range";

  @Mixin private RtlOption rtl = new RtlOption();

  @Option(
      names = "--input",
      paramLabel = "FILE",
      description =
          "A column for each operand: CSV, TSV, .npy or IDX. For shaper and rounder also WAV, or a column for each channel; for frc also PNG. Your own module takes one file for each incoming stream.")
  private List<Path> inputs = new ArrayList<>();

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
      description =
          "Write here in place of stdout: .csv, .tsv, .npy, or .hex for $readmemh; with or without .gz. Sound may go to .wav, and a picture's frames go to a folder.")
  private @Nullable Path output;

  @Option(
      names = "--codes",
      description =
          "Take and give the whole numbers on the ports, in place of what they stand for.")
  private boolean codes;

  @Option(
      names = "--stimulus",
      paramLabel = "FILE.hex",
      description = "Also write the beats that go in, for $readmemh.")
  private @Nullable Path stimulus;

  @Option(
      names = "--stream",
      paramLabel = "NAME",
      description = "For your own module: which of its outgoing streams to write.")
  private @Nullable String stream;

  /** Only for matrices is --range this command's own. A folder's function has its range already. */
  @Override
  boolean lends(Parameter<?> parameter) {
    return parameter.option().equals(RANGE)
        && rtl.folder().isEmpty()
        && !block().definition().takesMatrices();
  }

  @Override
  public Integer call() throws IOException {
    requireDistinctFiles();
    Optional<UnderTest> stored = rtl.folder().map(this::one);
    if (stored.orElse(null) instanceof ModuleUnderTest module) {
      requireOperands(module.title());
      codes = true;
      return write(
          output,
          (sent, table) ->
              new ModuleRun(module, sent, new BeatLog(table.writer, table.isHex()), this::note)
                  .run(inputs, Optional.ofNullable(stream), engine));
    }
    if (stream != null || inputs.size() > 1) {
      throw new SpecException("--stream and a second --input are for your own modules; drop them");
    }
    return runBlock(stored.map(DesignUnderTest.class::cast));
  }

  private int runBlock(Optional<DesignUnderTest> stored) throws IOException {
    Optional<Design> design = stored.map(DesignUnderTest::design);
    Block block = design.map(Design::block).orElseGet(this::block);
    Runner plain = stored.map(engine::on).orElse(engine);
    if (block.definition().takesMatrices()) {
      return write(output, logging(plain, false, (runner, out) -> multiply(design, runner, out)));
    }
    requireOperands(block.name());
    try (InputFile input = InputFile.open(inputs.get(0))) {
      if (!MediaRun.takes(block, input)) {
        return write(
            output, logging(plain, codes, (runner, out) -> calculate(design, input, runner, out)));
      }
      MediaRun media =
          new MediaRun(
              input, block, suited -> design.orElseGet(() -> design(suited)), output, this::note);
      if (codes && media.writesOwnFiles()) {
        throw new SpecException("--codes writes a table, and no sound or picture; drop it");
      }
      return write(media.writesOwnFiles() ? null : output, logging(plain, codes, media::run));
    }
  }

  /**
   * Fills the table and any log of the beats that go in, and returns a line that sums the run up.
   */
  private interface Work {
    String run(Optional<BeatLog> sent, TableDraft table) throws IOException;
  }

  /** The same for a block, whose runner keeps the logs. */
  private interface BlockWork {
    String run(Runner runner, PrintWriter table) throws IOException;
  }

  /**
   * Given whether the table is to have the beats that come out, in place of the work's own rows.
   */
  private static Work logging(Runner runner, boolean beats, BlockWork work) {
    return (sent, table) -> {
      boolean logged = beats || table.isHex();
      return work.run(
          runner.logging(
              sent, Optional.of(new BeatLog(table.writer, table.isHex())).filter(unused -> logged)),
          logged ? new PrintWriter(Writer.nullWriter()) : table.writer);
    };
  }

  private int write(@Nullable Path target, Work work) throws IOException {
    String summary;
    try (TableDraft table = new TableDraft(target);
        TableDraft beatsIn = new TableDraft(stimulus)) {
      if (stimulus != null && !beatsIn.isHex()) {
        throw new SpecException("--stimulus writes a file for $readmemh; end its name in .hex");
      }
      Optional<BeatLog> sent =
          Optional.of(new BeatLog(beatsIn.writer, true)).filter(unused -> stimulus != null);
      summary = work.run(sent, table);
      table.finish(!inputs.isEmpty(), codes);
      beatsIn.finish(false, true);
      table.publish(out());
      beatsIn.publish(out());
    }
    if (!out().checkError() && !Stdout.isReaderGone()) {
      note(summary);
    }
    return Main.FINE;
  }

  private void requireDistinctFiles() throws IOException {
    Path[] read = Stream.concat(inputs.stream(), Stream.of(left, right)).toArray(Path[]::new);
    requireDistinct(output, read);
    requireDistinct(stimulus, read);
    if (output != null
        && stimulus != null
        && output.toAbsolutePath().normalize().equals(stimulus.toAbsolutePath().normalize())) {
      throw new SpecException("-o and --stimulus name one file; give each its own");
    }
  }

  private UnderTest one(Path folder) {
    List<UnderTest> picked = stored(folder);
    if (picked.size() > 1) {
      throw new SpecException(
          folder
              + " holds a family; pick one member, as with "
              + picked.get(0).member().orElseThrow().options());
    }
    return picked.get(0);
  }

  private String calculate(
      Optional<Design> stored, InputFile input, Runner runner, PrintWriter out) {
    Design given = stored.orElseGet(this::design);
    Range accepted = given.calculation("run").accepted();
    NumberFile file =
        codes
            ? NumberFile.openCodes(input, this::note)
            : NumberFile.open(input, accepted, this::note);
    Design design =
        ChannelColumns.suited(
            given, stored.isEmpty() && !isGiven(Parameters.CHANNELS), file, this::note);
    return codes
        ? new CodeRun(runner, this::note).run(design, file)
        : new OperandRun(design, this::note).run(file, runner, out);
  }

  private void requireOperands(String name) {
    if (inputs.isEmpty() || left != null || right != null) {
      throw new SpecException(
          "run " + name + " needs --input FILE; --left and --right are for matmul");
    }
    if (range != null && rtl.folder().isPresent()) {
      throw new SpecException("--range has no meaning for the design in this folder; drop it");
    }
  }

  private String multiply(Optional<Design> stored, Runner runner, PrintWriter out) {

    MatrixEngine matmul =
        new MatrixEngine(
            stored.map(Design::settings).orElseGet(this::settings), stored.isPresent());
    if (left == null || right == null || !inputs.isEmpty()) {
      throw new SpecException("run matmul needs --left A and --right B, and no --input");
    }
    if (codes && range != null) {
      throw new SpecException("--range says what codes stand for; drop it, or drop --codes");
    }
    return codes
        ? new CodeRun(runner, this::note).multiply(matmul, left, right, out)
        : new MatrixRun(matmul, Optional.ofNullable(range))
            .run(left, right, runner, out, this::note);
  }
}
