package org.dithergen.run;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Medium;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.data.NumberFile;

/** A table of sound with a column for each channel, whose rows are each several beats. */
public final class ChannelColumns {
  private ChannelColumns() {}

  /** How many beats a row holds. Any table that names the operand's column has one. */
  static int of(Design design, NumberFile file) {
    Calculation block = design.calculation("run");
    boolean takesSound =
        design.block().definition().medium().equals(Optional.of(Medium.SOUND))
            && block.operands().size() == 1
            && !block.hasMarks();
    return takesSound
            && file.header().stream().noneMatch(block.operands().get(0).port()::equalsIgnoreCase)
        ? file.columns()
        : 1;
  }

  /**
   * The design with as many channels as such a table has.
   *
   * @param open whether its channels are yet to be chosen
   */
  public static Design suited(
      Design design, boolean open, NumberFile file, Consumer<String> notes) {
    int columns = of(design, file);
    Channels own = design.settings().get(Parameters.CHANNELS).orElse(Channels.ONE);
    if (columns == 1 || own.equals(Channels.of(columns))) {
      return design;
    }
    if (!open) {
      throw file.misshapen(
          "there are %s columns for %s channel(s); give each a column, or all of them one named x"
              .formatted(columns, own));
    }
    notes.accept(
        "note: no column is named x, so each of the " + columns + " is taken as a channel");
    return design.with(Parameters.CHANNELS, Channels.of(columns));
  }

  /** Each row's beats, given what cuts a row into those. */
  static <T> Iterator<T> beats(Iterator<T> rows, int perRow, BiFunction<T, Integer, T> beat) {
    return new Iterator<>() {
      private List<T> row = List.of();
      private int next = perRow;

      @Override
      public boolean hasNext() {
        return next < perRow || rows.hasNext();
      }

      @Override
      public T next() {
        if (next == perRow) {
          row = List.of(rows.next());
          next = 0;
        }
        return beat.apply(row.get(0), next++);
      }
    };
  }
}
