package org.dithergen.run;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.data.NumberFile;
import org.dithergen.text.Spelling;

/** Runs a file with a column for each operand through a block, and writes CSV. */
public final class OperandRun {
  private final Design design;
  private final Calculation block;
  private final Consumer<String> notes;
  private final ErrorTally errors = new ErrorTally();

  /** The flags and the scale, which follow the results. */
  private final List<Field> others;

  private long results;
  private boolean warned;

  /** Warnings go to the notes. */
  public OperandRun(Design design, Consumer<String> notes) {
    this.design = design;
    this.block = design.calculation("run");
    this.notes = notes;
    others =
        block.protocol().output().fields().stream()
            .filter(field -> field.role() == Field.Role.FLAG || field.role() == Field.Role.SCALE)
            .toList();
  }

  /** Returns a line that sums up the errors. */
  public String run(NumberFile file, Runner runner, PrintWriter out) {
    int perRow = ChannelColumns.of(design, file);
    if (perRow > 1) {
      return run(
          ChannelColumns.beats(
              file.iterator(), perRow, (row, channel) -> new double[] {row[channel]}),
          runner,
          table(perRow, out));
    }
    Gathering.select(block, file, notes);
    block.limit(file);
    return run(file.iterator(), runner, table(1, out));
  }

  /** The same for any beats, and any way of writing them down. */
  String run(Iterator<double[]> beats, Runner runner, Consumer<NumberRun.Row> sink) {
    NumberRun run = new NumberRun(block, beats, sink.andThen(this::tally));
    String used = runner.play(design, run.operations, run);
    run.operations.note().ifPresent(notes);
    return "%s result(s) from %s: mean error %s, RMS error %s%s"
        .formatted(
            results,
            used,
            Spelling.real(errors.bias(), 3),
            Spelling.real(Math.sqrt(errors.mse()), 3),
            results == errors.count()
                ? ""
                : ", without the " + (results - errors.count()) + " whose error is not finite");
  }

  private void tally(NumberRun.Row row) {
    double[] exact = block.exact(row.numbers());
    results += exact.length;
    for (int i = 0; i < exact.length; i++) {
      double error = block.value(row.outputs(), i) - exact[i];
      if (Double.isFinite(error)) {
        errors.add(error);
      }
    }
  }

  /**
   * Writes CSV with so many beats in a row, whose columns are then numbered as those of lanes are.
   */
  Consumer<NumberRun.Row> table(int perRow, PrintWriter out) {
    List<NumberRun.Row> beats = new ArrayList<>();
    return beat -> {
      if (results == 0) {
        out.print(header(perRow));
      }
      beats.add(beat);
      if (beats.size() == perRow) {
        out.print(line(beats));
        beats.clear();
      }
    };
  }

  private PortFormat operand() {
    return block.operands().get(0).format();
  }

  private String header(int perRow) {
    StringJoiner header = new StringJoiner(",", "", "\n");
    names(block.operands(), perRow).forEach(header::add);
    header.add(resultColumns(perRow * block.results().size()));
    names(others, perRow).forEach(header::add);
    return header.toString();
  }

  /** The names of the columns of so many results. */
  static String resultColumns(int count) {
    LaneNames numbers = new LaneNames(count);
    return String.join(
        ",", numbers.each(i -> "count#,estimate#,exact#,error#".replace("#", numbers.of("", i))));
  }

  private static Stream<String> names(List<Field> fields, int perRow) {
    return IntStream.range(0, perRow)
        .boxed()
        .flatMap(
            beat ->
                fields.stream()
                    .map(
                        field ->
                            perRow == 1
                                ? field.port()
                                : field.port()
                                    + (fields.size() > 1 || field.port().matches(".*\\d")
                                        ? "_"
                                        : "")
                                    + beat));
  }

  private String line(List<NumberRun.Row> beats) {
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (NumberRun.Row row : beats) {
      for (int place = 0; place < row.numbers().length; place++) {
        PortFormat format = block.operands().get(place).format();
        if (!warned) {
          format.remark(row.numbers()[place]).ifPresent(this::warn);
        }
        line.add(format.print(row.numbers()[place]));
      }
    }
    for (NumberRun.Row row : beats) {
      double[] exact = block.exact(row.numbers());
      for (int i = 0; i < exact.length; i++) {
        double estimate = block.value(row.outputs(), i);
        line.add(block.result().decimal(row.outputs()[i])).add(block.result().print(estimate));
        PortFormat printed = Double.isFinite(exact[i]) ? block.result() : operand();
        line.add(printed.print(exact[i])).add(printed.print(estimate - exact[i]));
      }
    }
    for (NumberRun.Row row : beats) {
      for (int i = 0; i < others.size(); i++) {
        line.add(String.valueOf(row.outputs()[block.results().size() + i]));
      }
    }
    return line.toString();
  }

  private void warn(String remark) {
    warned = true;
    notes.accept(remark);
  }
}
