package org.dithergen.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.spec.SpecException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a user's own data for a design. */
final class DataOptions {
  private static final String RANGE = "--range";
  private static final String WEIGHTS = "--weights";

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
  @Nullable Path weights;

  @Option(
      names = "--left",
      paramLabel = "A",
      description = "For matmul: the left matrix, of any number of rows.")
  @Nullable Path left;

  @Option(
      names = "--right",
      paramLabel = "B",
      description = "For matmul: the right matrix, of at most 2^22 numbers.")
  @Nullable Path right;

  @Option(
      names = RANGE,
      paramLabel = "LO,HI",
      description =
          "For matmul: what the quantiser spans (default 0,1; with --signed -1,1), or auto for each matrix's own. 0 gets a level, unless --signed. For a function: what its result spans.")
  @Nullable String range;

  @Option(
      names = "--codes",
      description = "Files have the whole numbers on the ports, in place of what they stand for.")
  boolean codes;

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
}
