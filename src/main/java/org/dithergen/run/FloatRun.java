package org.dithergen.run;

import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.Field;
import org.dithergen.data.Decimal;
import org.dithergen.data.NumberFile;
import org.dithergen.spec.FloatFormat;
import org.dithergen.text.Spelling;

/** Runs a file with a column for each lane through a floating-point block, and writes CSV. */
public final class FloatRun {
  private final Design design;
  private final Conversion block;
  private final Consumer<String> notes;
  private final List<String> ports;
  private final List<FloatStream.Rounded> beat = new ArrayList<>();
  private final ErrorTally errors = new ErrorTally();
  private long results;
  private boolean warned;

  /** Warnings go to the notes. */
  public FloatRun(Design design, Conversion block, Consumer<String> notes) {
    this.design = design;
    this.block = block;
    this.notes = notes;
    ports = design.protocol().inputs().get(0).fields().stream().map(Field::port).toList();
  }

  /** Returns a line that sums up the errors. */
  public String run(Path input, Engine engine, PrintWriter out) {
    FloatFormat from = block.spec().from();
    try (NumberFile file =
        NumberFile.open(
            input, FloatStream.range(from, from.specials() != FloatFormat.Specials.NONE), notes)) {
      file.select(ports);
      out.print(header());
      String used = FloatStream.play(design, engine, file.numbers(), rounded -> add(rounded, out));
      if (results % block.size() != 0) {
        notes.accept(
            "note: the last MX block has %s of its 32 samples, and is filled up with zeros"
                .formatted(results % block.size()));
      }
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

  private String header() {
    StringJoiner header = new StringJoiner(",", "", block.mx().isPresent() ? ",scale\n" : "\n");
    ports.forEach(header::add);
    ports.forEach(
        port -> header.add("count#,estimate#,exact#,error#".replace("#", port.substring(1))));
    return header.toString();
  }

  private void add(FloatStream.Rounded rounded, PrintWriter out) {
    results++;
    double error = rounded.value() - rounded.number();
    if (Double.isFinite(error)) {
      errors.add(error);
    }
    // Decimal text is seldom exactly a float, and nobody who writes it expects that.
    if (!warned
        && Double.isFinite(rounded.number())
        && (float) rounded.number() != (float) rounded.sample()) {
      warned = true;
      notes.accept(
          "note: %s is not a number of %s; such samples are first rounded to the nearest one"
              .formatted(Decimal.of(rounded.number()), block.spec().from()));
    }
    beat.add(rounded);
    if (beat.size() == ports.size()) {
      StringJoiner line =
          new StringJoiner(",", "", block.mx().isPresent() ? "," + rounded.scale() + "\n" : "\n");
      beat.forEach(each -> line.add(Decimal.ofFloat(each.number())));
      beat.forEach(
          each ->
              line.add(Long.toString(each.code()))
                  .add(Decimal.ofFloat(each.value()))
                  .add(Decimal.ofFloat(each.number()))
                  .add(Decimal.ofFloat(each.value() - each.number())));
      out.print(line);
      beat.clear();
    }
  }
}
