package org.dithergen.run;

import java.io.PrintWriter;
import java.math.BigInteger;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.array.MatmulDefinition;
import org.dithergen.catalog.array.MatrixProducts;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.data.NumberFile;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.support.MappedIterator;

/** Runs files of raw codes through a block. */
public final class CodeRun {
  private final Runner runner;
  private final Consumer<String> notes;
  private long beats;

  /** The runner is to write the results down. */
  public CodeRun(Runner runner, Consumer<String> notes) {
    this.runner = runner;
    this.notes = notes;
  }

  /** Given a column for each operand. Returns a line that sums the run up. */
  public String run(Design design, NumberFile file) {
    Calculation block = design.calculation("run");
    List<Port> ports = design.fields(block.protocol().operands());
    int perRow = ChannelColumns.of(design, file);
    if (perRow == 1) {
      Gathering.select(block, file, notes);
    }
    Iterator<long[]> rows = words(file, column -> ports.get(column % ports.size()).shape());
    Gathering operations =
        new Gathering(
            block,
            perRow == 1
                ? rows
                : ChannelColumns.beats(rows, perRow, (row, channel) -> new long[] {row[channel]}));
    String summary = play(design, operations, outputs -> {});
    operations.note().ifPresent(notes);
    return summary;
  }

  /** Writes the sums of a matrix engine's product as bare CSV. */
  public String multiply(MatrixEngine engine, Path leftFile, Path rightFile, PrintWriter out) {
    Shape element = Shape.unsigned(engine.usual.width());
    List<long[]> right;
    try (NumberFile file = NumberFile.openCodes(rightFile, notes)) {
      right = file.all(words(file, column -> element), MatrixEngine.MOST_NUMBERS);
    }
    Design design = engine.sized(right.size(), right.get(0).length);
    MatrixProducts products = MatmulDefinition.products(design.settings());
    try (NumberFile left = NumberFile.openCodes(leftFile, notes)) {
      MatrixEngine.requireFit(left, rightFile, right.size(), right.get(0).length);
      return play(
          design,
          products.operations(right.toArray(long[][]::new), words(left, column -> element)),
          outputs -> out.print(StringUtils.join(products.sums(outputs), ',') + "\n"));
    }
  }

  private static Iterator<long[]> words(NumberFile file, IntFunction<Shape> shapes) {
    return MappedIterator.of(
        file.codes(shapes), row -> row.stream().mapToLong(BigInteger::longValue).toArray());
  }

  private String play(Design design, Iterator<Operation> operations, Consumer<long[]> sink) {
    String used =
        runner.play(
            design,
            operations,
            (operation, outputs, model) -> {
              beats += operation.outputBeats();
              sink.accept(outputs);
            });
    return beats + " beat(s) of results from " + used;
  }
}
