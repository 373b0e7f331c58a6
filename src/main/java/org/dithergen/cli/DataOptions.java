package org.dithergen.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameter;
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
import picocli.CommandLine.Option;

/** A user's own data for a design, and the way of each kind of it through a block. */
final class DataOptions {
  private static final String RANGE = "--range";
  private static final String WEIGHTS = "--weights";
  private static final Pattern OTHER_SOUND =
      Pattern.compile("(?i).*\\.(flac|aiff?|mp3|m4a|ogg|opus|raw|pcm)");

  @Option(
      names = "--input",
      paramLabel = "FILE",
      description =
          "A column for each operand: CSV, TSV, .npy or IDX. For shaper, rounder and fir also WAV, or a column for each channel; for frc and conv also PNG. Your own module takes one file for each incoming stream.")
  List<Path> inputs = new ArrayList<>();

  @Option(
      names = WEIGHTS,
      paramLabel = "FILE",
      description =
          "Weights in [-1, 1]. For fir, one row or column; for conv, by output channel, input channel, row and column; for matvec, a row for each output.")
  private @Nullable Path weights;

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
      names = "--codes",
      description = "Files have the whole numbers on the ports, in place of what they stand for.")
  boolean codes;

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

  /** Whether one of these options stands for the block's parameter of its name. */
  static boolean lends(Parameter<?> parameter, Supplier<Block> block) {
    return switch (parameter.option()) {
      case RANGE -> !block.get().definition().takesMatrices();
      case WEIGHTS -> !block.get().definition().loadsWeights();
      default -> false;
    };
  }

  boolean hasSamples() {
    return !inputs.isEmpty() || left != null || right != null;
  }

  /** Where there are no samples, refuses what only goes with them. */
  void requireUnused(BlockAction command) {
    if (codes
        || (weights != null && !command.isLent(WEIGHTS))
        || (range != null && !command.isLent(RANGE))) {
      throw new SpecException(
          "here --weights, --range and --codes go with your samples; add --input FILE, or drop them");
    }
  }

  /** Every file that is read, or null for one that is not given. */
  Path[] files() {
    return Stream.concat(inputs.stream(), Stream.of(left, right, weights)).toArray(Path[]::new);
  }

  /**
   * Opens the data for a block.
   *
   * @param stored a folder's design, in place of the command's
   * @param output where the results are to go; null for nowhere but the table
   */
  <T> T open(BlockAction command, Optional<Design> stored, @Nullable Path output, Use<T> use)
      throws IOException {
    Block block = stored.map(Design::block).orElseGet(command::block);
    if (inputs.size() > 1) {
      throw new SpecException("a second --input is for your own modules; drop it");
    }
    if (block.definition().takesMatrices()) {
      return use.of(new Job((runner, out) -> multiply(command, stored, runner, out), false, false));
    }
    // A mistaken parameter is named before a missing file, but sound, pictures and weights choose
    // some.
    boolean fileHasASay =
        block.definition().loadsWeights() || block.definition().medium().isPresent();
    Optional<Design> known = fileHasASay ? stored : stored.or(() -> Optional.of(command.design()));
    if (known.isEmpty()) {
      command.checkParameters();
    }
    requireOperands(block.name(), stored.isPresent(), block.definition().loadsWeights());
    Function<UnaryOperator<Settings>, Design> design =
        suited -> stored.orElseGet(() -> command.design(suited));
    try (InputFile input = InputFile.open(inputs.get(0))) {
      input.requireReadable();
      if (input.isWav() && output != null && OTHER_SOUND.matcher(output.toString()).matches()) {
        throw new SpecException(output + ": sound is written only as WAV; end the name in .wav");
      }
      Job job;
      if (block.definition().loadsWeights()) {
        job = filter(command, block, design, input, output);
      } else if (MediaRun.takes(block, input)) {
        MediaRun media =
            new MediaRun(
                input,
                block,
                design,
                stored.isPresent() || command.isGiven(Parameters.BITS),
                output,
                command::note);
        job = new Job(media::run, media.writesOwnFiles(), codes);
      } else {
        Design given = known.orElseGet(command::design);
        boolean open = stored.isEmpty() && !command.isGiven(Parameters.CHANNELS);
        job =
            new Job(
                (runner, out) -> calculate(command, given, open, input, runner, out), false, codes);
      }
      if (codes && job.writesOwnFiles) {
        throw new SpecException("--codes writes a table, and no sound or picture; drop it");
      }
      return use.of(job);
    }
  }

  /** Given whether the design is a folder's, which has its parameters already. */
  void requireOperands(String name, boolean stored, boolean loadsWeights) {
    if (inputs.isEmpty() || left != null || right != null) {
      throw new SpecException(name + " needs --input FILE; --left and --right are for matmul");
    }
    if (stored && (range != null || (weights != null && !loadsWeights))) {
      throw new SpecException(
          (range != null ? RANGE : WEIGHTS)
              + " has no meaning for the design in this folder; drop it");
    }
  }

  private Job filter(
      BlockAction command,
      Block block,
      Function<UnaryOperator<Settings>, Design> maker,
      InputFile file,
      @Nullable Path output) {
    if (weights == null) {
      throw new SpecException(block.name() + " needs its weights; add --weights FILE");
    }
    FilterWeights loaded =
        codes
            ? FilterWeights.readCodes(
                weights,
                maker
                    .apply(given -> given)
                    .settings()
                    .get(FilterDefinition.WEIGHT_BITS)
                    .orElseThrow(),
                command::note)
            : FilterWeights.read(weights, command::note);
    FilterInput input = FilterInput.open(file, block, codes, command::note);
    Design design = maker.apply(given -> input.suited(loaded.suited(block, given)));
    Optional<Path> own = Optional.ofNullable(output).filter(input::isOwnKind);
    return new Job(
        (runner, table) -> {
          String summary =
              new FilterRun(design, loaded, input, command::note).run(runner, table, own);
          command.note(MediaRun.howToGenerate(design));
          return summary;
        },
        own.isPresent(),
        codes);
  }

  /** Given whether the file may choose the number of channels. */
  private String calculate(
      BlockAction command,
      Design given,
      boolean open,
      InputFile input,
      Runner runner,
      PrintWriter out) {
    Range accepted = given.calculation("run").accepted();
    NumberFile file =
        codes
            ? NumberFile.openCodes(input, command::note)
            : NumberFile.open(input, accepted, command::note);
    Design design = ChannelColumns.suited(given, open, file, command::note);
    return codes
        ? new CodeRun(runner, command::note).run(design, file)
        : new OperandRun(design, command::note).run(file, runner, out);
  }

  private String multiply(
      BlockAction command, Optional<Design> stored, Runner runner, PrintWriter out) {
    MatrixEngine matmul =
        new MatrixEngine(
            stored.map(Design::settings).orElseGet(command::settings), stored.isPresent());
    if (left == null || right == null || !inputs.isEmpty() || weights != null) {
      throw new SpecException("matmul needs --left A and --right B, and no --input or --weights");
    }
    if (codes && range != null) {
      throw new SpecException("--range says what codes stand for; drop it, or drop --codes");
    }
    return codes
        ? new CodeRun(runner, command::note).multiply(matmul, left, right, out)
        : new MatrixRun(matmul, Optional.ofNullable(range))
            .run(left, right, runner, out, command::note);
  }
}
