package org.dithergen.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.FilterDefinition;
import org.dithergen.data.InputFile;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.run.ChannelColumns;
import org.dithergen.run.CodeRun;
import org.dithergen.run.FilterInput;
import org.dithergen.run.FilterRun;
import org.dithergen.run.FilterWeights;
import org.dithergen.run.MatrixEngine;
import org.dithergen.run.MatrixRun;
import org.dithergen.run.OperandRun;
import org.dithergen.run.Runner;
import org.dithergen.spec.SpecException;
import org.jspecify.annotations.Nullable;

/** The way of each kind of a user's data through a block. */
record DataJobs(BlockAction command, DataOptions data) {
  private static final Pattern OTHER_SOUND =
      Pattern.compile("(?i).*\\.(flac|aiff?|mp3|m4a|ogg|opus|raw|pcm)");

  /** Plays the data, and returns a line that sums the run up. */
  interface Work {
    String run(Runner runner, PrintWriter table) throws IOException;
  }

  /**
   * Data that is ready to be played.
   *
   * @param writesOwnFiles whether the results are sound or pictures, and no table
   * @param asBeats whether the table is to have the beats that come out, in place of the work's
   *     rows
   */
  record Job(Work work, boolean writesOwnFiles, boolean asBeats) {}

  /** What a command does with one. */
  interface Use<T> {
    T of(Job job) throws IOException;
  }

  /**
   * Opens the data for a block.
   *
   * @param stored a folder's design, in place of the command's
   * @param output where the results are to go; null for nowhere but the table
   */
  <T> T open(Optional<Design> stored, @Nullable Path output, Use<T> use) throws IOException {
    Block block = stored.map(Design::block).orElseGet(command::block);
    if (data.inputs.size() > 1) {
      throw new SpecException("a second --input is for your own modules; drop it");
    }
    if (block.definition().takesMatrices()) {
      return use.of(new Job((runner, out) -> multiply(stored, runner, out), false, false));
    }
    // A mistaken parameter is named before a missing file, unless the file chooses some of them.
    boolean fileHasASay =
        block.definition().loadsWeights() || block.definition().medium().isPresent();
    Optional<Design> known = fileHasASay ? stored : stored.or(() -> Optional.of(command.design()));
    if (known.isEmpty()) {
      command.checkParameters();
    }
    data.requireOperands(block.name(), stored.isPresent(), block.definition().loadsWeights());
    Function<UnaryOperator<Settings>, Design> design =
        suited -> stored.orElseGet(() -> command.design(suited));
    // A folder's design is generated already, and its tables have no files to name.
    Consumer<Design> announce =
        chosen -> {
          if (stored.isEmpty()) {
            command.note("the design: dithergen generate " + chosen.invocation().arguments());
          }
        };
    try (InputFile input = InputFile.open(data.inputs.get(0))) {
      input.requireReadable();
      if (input.isWav() && output != null && OTHER_SOUND.matcher(output.toString()).matches()) {
        throw new SpecException(output + ": sound is written only as WAV; end the name in .wav");
      }
      Job job;
      if (block.definition().loadsWeights()) {
        job = filter(block, design, announce, input, output);
      } else if (MediaRun.takes(block, input)) {
        MediaRun media =
            new MediaRun(
                input,
                block,
                design,
                announce,
                stored.isPresent() || command.isGiven(Parameters.BITS),
                output,
                command::note);
        job = new Job(media::run, media.writesOwnFiles(), data.codes);
      } else {
        Design given = known.orElseGet(command::design);
        boolean open = stored.isEmpty() && !command.isGiven(Parameters.CHANNELS);
        job =
            new Job((runner, out) -> calculate(given, open, input, runner, out), false, data.codes);
      }
      if (data.codes && job.writesOwnFiles) {
        throw new SpecException("--codes writes a table, and no sound or picture; drop it");
      }
      return use.of(job);
    }
  }

  private Job filter(
      Block block,
      Function<UnaryOperator<Settings>, Design> maker,
      Consumer<Design> announce,
      InputFile file,
      @Nullable Path output) {
    Path weights = data.weights;
    if (weights == null) {
      throw new SpecException(block.name() + " needs its weights; add --weights FILE");
    }
    FilterWeights loaded =
        data.codes
            ? FilterWeights.readCodes(
                weights,
                maker
                    .apply(given -> given)
                    .settings()
                    .get(FilterDefinition.WEIGHT_BITS)
                    .orElseThrow(),
                command::note)
            : FilterWeights.read(weights, command::note);
    FilterInput input = FilterInput.open(file, block, data.codes, command::note);
    Design design = maker.apply(given -> input.suited(loaded.suited(block, given)));
    Optional<Path> own = Optional.ofNullable(output).filter(input::isOwnKind);
    return new Job(
        (runner, table) -> {
          String summary =
              new FilterRun(design, loaded, input, command::note).run(runner, table, own);
          announce.accept(design);
          return summary;
        },
        own.isPresent(),
        data.codes);
  }

  /** Given whether the file may choose the number of channels. */
  private String calculate(
      Design given, boolean open, InputFile input, Runner runner, PrintWriter out) {
    Range accepted = given.calculation("run").accepted();
    NumberFile file =
        data.codes
            ? NumberFile.openCodes(input, command::note)
            : NumberFile.open(input, accepted, command::note);
    Design design = ChannelColumns.suited(given, open, file, command::note);
    return data.codes
        ? new CodeRun(runner, command::note).run(design, file)
        : new OperandRun(design, command::note).run(file, runner, out);
  }

  private String multiply(Optional<Design> stored, Runner runner, PrintWriter out) {
    MatrixEngine matmul =
        new MatrixEngine(
            stored.map(Design::settings).orElseGet(command::settings), stored.isPresent());
    Path left = data.left;
    Path right = data.right;
    if (left == null || right == null || !data.inputs.isEmpty() || data.weights != null) {
      throw new SpecException("matmul needs --left A and --right B, and no --input or --weights");
    }
    if (data.codes && data.range != null) {
      throw new SpecException("--range says what codes stand for; drop it, or drop --codes");
    }
    return data.codes
        ? new CodeRun(runner, command::note).multiply(matmul, left, right, out)
        : new MatrixRun(matmul, Optional.ofNullable(data.range))
            .run(left, right, runner, out, command::note);
  }
}
