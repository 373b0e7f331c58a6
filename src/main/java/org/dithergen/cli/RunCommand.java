package org.dithergen.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Optional;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.run.BeatLog;
import org.dithergen.run.Engine;
import org.dithergen.run.ModuleRun;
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
      "  dithergen run fir --weights lowpass.csv --input speech.wav -o soft.wav",
      "  dithergen run shaper --shaping hearing --input master.wav -o cd.wav",
      "  dithergen run --rtl ip/round_audio --codes --input x.csv --stimulus in.hex -o out.hex"
    })
final class RunCommand extends BlockAction {

  @Mixin private RtlOption rtl = new RtlOption();

  @Mixin private DataOptions data = new DataOptions();

  @Option(
      names = "--simulator",
      paramLabel = "NAME",
      description = "verilator (default), icarus, builtin, or model for no RTL at all.")
  private Engine engine = Engine.VERILATOR;

  @Option(
      names = {"-o", "--output"},
      paramLabel = "FILE",
      description =
          "Write here in place of stdout: .csv, .tsv, .npy, or .hex for $readmemh; with or without .gz. Sound may go to .wav, and conv's picture to .png; frc's frames go to a folder.")
  private @Nullable Path output;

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

  /** A folder's design has its parameters already. */
  @Override
  boolean lends(Parameter<?> parameter) {
    return rtl.folder().isEmpty() && DataOptions.lends(parameter, this::block);
  }

  @Override
  public Integer call() throws IOException {
    requireDistinctFiles();
    Optional<UnderTest> stored = rtl.folder().map(this::one);
    if (stored.orElse(null) instanceof ModuleUnderTest module) {
      data.requireOperands(module.title(), true, false);
      data.codes = true;
      return write(
          output,
          (sent, table) ->
              new ModuleRun(module, sent, new BeatLog(table.writer, table.isHex()), this::note)
                  .run(data.inputs, Optional.ofNullable(stream), engine));
    }
    if (stream != null) {
      throw new SpecException("--stream is for your own modules; drop it");
    }
    Optional<DesignUnderTest> block = stored.map(DesignUnderTest.class::cast);
    Runner plain = block.map(engine::on).orElse(engine);
    return new DataJobs(this, data)
        .open(
            block.map(DesignUnderTest::design),
            output,
            job ->
                write(
                    job.writesOwnFiles() ? null : output,
                    logging(plain, job.asBeats(), job.work())));
  }

  /**
   * Fills the table and any log of the beats that go in, and returns a line that sums the run up.
   */
  private interface Work {
    String run(Optional<BeatLog> sent, TableDraft table) throws IOException;
  }

  /**
   * Given whether the table is to have the beats that come out, in place of the work's own rows.
   */
  private static Work logging(Runner runner, boolean beats, DataJobs.Work work) {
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
      table.finish(!data.inputs.isEmpty(), data.codes);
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
    Path[] read = ArrayUtils.addAll(data.files(), tableFiles());
    requireDistinct(output, read);
    requireDistinct(stimulus, read);
    if (output != null
        && stimulus != null
        && output.toAbsolutePath().normalize().equals(stimulus.toAbsolutePath().normalize())) {
      throw new SpecException("-o and --stimulus name one file; give each its own");
    }
  }
}
