package org.dithergen.datasheet;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** The first samples of a floating-point block after a reset, each beside its result. */
final class FloatExample {
  private static final int MOST_ROWS = 8;
  private static final int DIGITS = 7;

  private FloatExample() {}

  static Table of(Conversion block, Behaviour.Reference model) {
    List<String> heads = new ArrayList<>(List.of("sample", "`x`", "which stands for", "`result`"));
    block.mx().ifPresent(unused -> heads.add("`scale`"));
    heads.add(block.mx().isPresent() ? "which together stand for" : "which stands for");
    Table table = new Table().row(heads);
    int number = 0;
    for (Operation operation : block.example()) {
      long[] outputs = model.answer(operation);
      for (int i = 0; i < block.size() && number < MOST_ROWS; i++) {
        List<String> row =
            new ArrayList<>(
                List.of(
                    String.valueOf(++number),
                    block.samples().text(operation.input(0)[i]),
                    Spelling.real(block.sample(operation, i), DIGITS),
                    block.results().text(block.code(outputs, i))));
        block.mx().ifPresent(unused -> row.add(String.valueOf(block.scaleCode(outputs))));
        row.add(Spelling.real(block.value(outputs, i), DIGITS));
        table.row(row);
      }
    }
    return table;
  }
}
