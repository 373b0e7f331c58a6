package org.dithergen.study;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.data.InputException;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.text.Spelling;

/** The operands that a study tries: uniform ones, or the rows of a user's file. */
public final class Operands {
  public static final Operands UNIFORM = new Operands(List.of(), "");

  private static final int MOST_NUMBERS = 1 << 24;

  private final List<double[]> rows;
  private final String file;

  private Operands(List<double[]> rows, String file) {
    this.rows = rows;
    this.file = file;
  }

  /** From a file with a column for each operand, as run takes it. */
  static Operands read(Path file, Design design, Consumer<String> notes) {
    Calculation block = design.calculation("--input");
    List<double[]> rows;
    try (NumberFile table = NumberFile.open(file, block.accepted(), notes)) {
      table.select(block.operands().stream().map(Field::port).toList());
      for (int place = 0; place < block.operands().size(); place++) {
        Range own = block.operands().get(place).format().accepted();
        table.limit(place, new Range(own.low(), own.high(), own.mend()));
      }
      rows = table.all(table.iterator(), MOST_NUMBERS);
    }
    for (int row = 0; block.beats() == 1 && row < rows.size(); row++) {
      for (double exact : block.exactValues(block.nearest(rows.get(row)))) {
        if (Math.abs(block.result().held(exact))
            > Math.max(block.result().greatest(), -block.result().least())) {
          throw new InputException(
              "%s: row %s of its numbers gives %s, and that is past the largest result; scale the data"
                  .formatted(file, row + 1, Spelling.real(exact, 6)));
        }
      }
    }
    // Any first rows are then a fair sample of a file that is sorted or periodic.
    Collections.shuffle(rows, new Random(1));
    return new Operands(rows, String.valueOf(file.getFileName()));
  }

  boolean areUniform() {
    return rows.isEmpty();
  }

  /** What so many sets are, in a few words. */
  String describe(Calculation block, int sets) {
    return areUniform()
        ? sets + " " + block.describeStudied()
        : "%s operand sets from the %s rows of %s".formatted(count(sets), rows.size(), file);
  }

  /** A short file is taken whole, several times if need be, so that every row counts alike. */
  private int count(int sets) {
    return areUniform() || rows.size() >= sets ? sets : sets / rows.size() * rows.size();
  }

  /** About so many sets of real numbers, the same for every design of a block. */
  List<double[]> values(Design design, int sets) {
    if (!areUniform()) {
      return IntStream.range(0, count(sets))
          .mapToObj(index -> rows.get(index % rows.size()))
          .toList();
    }
    List<PortFormat> formats =
        design.calculation("characterize").operands().stream().map(Field::format).toList();
    SplittableRandom random = new SplittableRandom(design.seed());
    return Stream.generate(
            () ->
                formats.stream()
                    .mapToDouble(format -> random.nextDouble(format.least(), format.top()))
                    .toArray())
        .limit(sets)
        .toList();
  }

  /** About so many sets of codes, the same for every design of a block and a width. */
  List<long[]> codes(Design design, int sets) {
    Calculation block = design.calculation("characterize");
    SplittableRandom random = new SplittableRandom(design.seed());
    return areUniform()
        ? Stream.generate(() -> block.studied(random)).limit(sets).toList()
        : values(design, sets).stream().map(block::nearest).toList();
  }
}
