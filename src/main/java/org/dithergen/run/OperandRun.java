package org.dithergen.run;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.NumberFormat;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.data.Decimal;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.support.MappedIterator;
import org.dithergen.text.Spelling;

/** Runs a file with a column for each operand through a block, and writes CSV. */
public final class OperandRun {
  private final Design design;
  private final Calculation block;
  private final Consumer<String> notes;
  private final ErrorTally errors = new ErrorTally();
  private boolean warned;

  /** Warnings go to the notes. */
  public OperandRun(Design design, Consumer<String> notes) {
    this.design = design;
    this.block = design.calculation("run");
    this.notes = notes;
  }

  /** What a file's operands must lie within. */
  public static Range range(Calculation block) {
    NumberFormat first = block.operands().get(0).format();
    return new Range(
        first.least(), first.top(), "scale the data, or change the block's parameters");
  }

  /** Returns a line that sums up the errors. */
  public String run(Path input, Engine engine, PrintWriter out) {
    try (NumberFile file = NumberFile.open(input, range(block), notes)) {
      file.select(block.operands().stream().map(Field::port).toList());
      Deque<double[]> waiting = new ArrayDeque<>();
      Iterator<Operation> operations =
          MappedIterator.of(
              file.iterator(),
              values -> {
                waiting.add(values);
                return block.operation(codes(values), false);
              });
      String used =
          engine.play(
              design, operations, outputs -> write(waiting.remove(), block.results(outputs), out));
      return "%s result(s) from %s: mean error %s, RMS error %s"
          .formatted(
              errors.count(),
              used,
              Spelling.number(errors.bias(), 3),
              Spelling.number(Math.sqrt(errors.mse()), 3));
    }
  }

  private long[] codes(double[] values) {
    for (int i = 0; i < values.length; i++) {
      NumberFormat operand = block.operands().get(i).format();
      if (values[i] == operand.top() && operand.greatest() < operand.top() && !warned) {
        warned = true;
        notes.accept(
            "warning: an operand of exactly %s has no code; it becomes the largest, %s"
                .formatted(Decimal.of(values[i]), Decimal.of(operand.greatest())));
      }
    }
    return block.nearest(values);
  }

  private void write(double[] values, long[] counts, PrintWriter out) {
    if (errors.count() == 0) {
      StringJoiner header = new StringJoiner(",", "", "\n");
      block.operands().forEach(operand -> header.add(operand.port()));
      for (int i = 0; i < counts.length; i++) {
        header.add(
            "count#,estimate#,exact#,error#"
                .replace("#", counts.length == 1 ? "" : String.valueOf(i)));
      }
      out.print(header);
    }
    StringJoiner line = new StringJoiner(",", "", "\n");
    Arrays.stream(values).forEach(value -> line.add(Decimal.of(value)));
    double[] exact = block.exact().apply(values);
    for (int i = 0; i < counts.length; i++) {
      double estimate = block.result().decode(counts[i]);
      errors.add(estimate - exact[i]);
      line.add(block.result().text(counts[i]));
      line.add(Decimal.of(estimate)).add(Decimal.of(exact[i])).add(Decimal.of(estimate - exact[i]));
    }
    out.print(line);
  }
}
