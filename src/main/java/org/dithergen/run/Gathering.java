package org.dithergen.run;

import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.data.NumberFile;

/** Gathers beats into operations. A last one that they do not fill is filled up with zeros. */
final class Gathering implements Iterator<Operation> {
  private final Calculation block;
  private final Iterator<long[]> beats;
  private final long[] zeros;
  private int missing;

  /**
   * Given each beat's codes, and then its marks. If the block takes marks and the beats have none,
   * the last is marked.
   */
  Gathering(Calculation block, Iterator<long[]> beats) {
    this.block = block;
    this.beats = beats;
    zeros = block.nearest(new double[block.beats() * block.operands().size()]);
  }

  /** Keeps a file's columns for the operands, and for the marks if it has one. */
  static void select(Calculation block, NumberFile file, Consumer<String> notes) {
    List<String> names = block.operands().stream().map(Field::port).toList();
    if (!block.hasMarks()) {
      file.select(names);
      return;
    }
    List<String> marks = block.marks().stream().map(Field::port).toList();
    if (!file.select(names, marks)) {
      notes.accept(
          "note: the input has no column "
              + String.join(" or ", marks)
              + ", so only its last row is marked");
    }
  }

  @Override
  public boolean hasNext() {
    return beats.hasNext();
  }

  @Override
  public Operation next() {
    int width = block.operands().size();
    long[] codes = zeros.clone();
    long marks = 0;
    missing = block.beats();
    for (int place = 0; missing > 0 && beats.hasNext(); place++) {
      long[] beat = beats.next();
      System.arraycopy(beat, 0, codes, place * width, width);
      int count = block.marks().size();
      for (int mark = 0; mark < count; mark++) {
        boolean set =
            beat.length > width ? beat[width + mark] != 0 : mark == count - 1 && !beats.hasNext();
        marks |= (set ? 1L : 0) << (place * count + mark);
      }
      missing = marks != 0 && block.hasPackets() ? 0 : missing - 1;
    }
    return block.operation(codes, marks, false);
  }

  /** Says so if the beats ran out within an operation. */
  Optional<String> note() {
    int lanes = block.operands().size();
    return Optional.of(
            "note: the last scale group has %s of its %s samples, and is filled up with zeros")
        .filter(unused -> missing > 0)
        .map(text -> text.formatted((block.beats() - missing) * lanes, block.beats() * lanes));
  }
}
