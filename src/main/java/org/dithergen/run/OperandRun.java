package org.dithergen.run;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.stream.IntStream;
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

  private long rows;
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
  public String run(Path input, Runner engine, PrintWriter out) {
    try (NumberFile file = NumberFile.open(input, operand().accepted(), notes)) {
      Gathering.select(block, file, notes);
      NumberRun run = new NumberRun(block, file.iterator(), row -> write(row, out));
      String used = engine.play(design, run.operations, run);
      run.operations.note().ifPresent(notes);
      long results = rows * block.results().size();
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
  }

  private PortFormat operand() {
    return block.operands().get(0).format();
  }

  private String header() {
    StringJoiner header = new StringJoiner(",", "", "\n");
    block.operands().forEach(operand -> header.add(operand.port()));
    IntStream.range(0, block.results().size())
        .mapToObj(
            lane ->
                "count#,estimate#,exact#,error#"
                    .replace("#", block.results().size() == 1 ? "" : String.valueOf(lane)))
        .forEach(header::add);
    others.forEach(field -> header.add(field.port()));
    return header.toString();
  }

  private void write(NumberRun.Row row, PrintWriter out) {
    if (rows++ == 0) {
      out.print(header());
    }
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (double number : row.numbers()) {
      if (!warned) {
        operand().remark(number).ifPresent(this::warn);
      }
      line.add(operand().print(number));
    }
    double[] exact = block.exact(row.numbers());
    for (int i = 0; i < exact.length; i++) {
      double estimate = block.value(row.outputs(), i);
      double error = estimate - exact[i];
      if (Double.isFinite(error)) {
        errors.add(error);
      }
      line.add(block.result().decimal(row.outputs()[i])).add(block.result().print(estimate));
      PortFormat printed = Double.isFinite(exact[i]) ? block.result() : operand();
      line.add(printed.print(exact[i])).add(printed.print(error));
    }
    for (int i = 0; i < others.size(); i++) {
      line.add(String.valueOf(row.outputs()[exact.length + i]));
    }
    out.print(line);
  }

  private void warn(String remark) {
    warned = true;
    notes.accept(remark);
  }
}
