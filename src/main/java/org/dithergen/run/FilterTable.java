package org.dithergen.run;

import java.io.PrintWriter;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.FilterDefinition;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.data.InputFile;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.hdl.Shape;
import org.dithergen.signal.Filter;
import org.dithergen.signal.Stencil;
import org.dithergen.spec.Slots;
import org.dithergen.support.MappedIterator;

/** A table with a row for each sample or pixel. */
final class FilterTable implements FilterInput {
  private static final Range SAMPLES = new Range(-1, 1, "scale the data");
  private static final String LAST = "in_last";

  private final NumberFile file;
  private final boolean codes;
  private final Consumer<String> notes;
  private boolean warned;
  private long played;

  FilterTable(InputFile input, boolean codes, Consumer<String> notes) {
    this.codes = codes;
    this.notes = notes;
    file = codes ? NumberFile.openCodes(input, notes) : NumberFile.open(input, SAMPLES, notes);
  }

  private boolean has(String column) {
    return file.header().stream().anyMatch(column::equalsIgnoreCase);
  }

  /** A header that names the samples may name other things too. */
  @Override
  public Settings suited(Settings given) {
    long named = file.header().stream().filter(name -> name.matches("(?i)x\\d*")).count();
    long columns =
        named > 0 ? named : file.columns() - Stream.of(Slots.PORT, LAST).filter(this::has).count();
    int inputs = Math.max(1, given.get(FilterDefinition.IN_CHANNELS).orElse(1));
    if (columns / inputs > Filter.MOST_LANES) {
      throw file.misshapen(
          "each column is a signal, and there may be "
              + Filter.MOST_LANES
              + "; save a signal as one column");
    }
    return given.orElse(Parameters.LANES, (int) Math.max(1, columns / inputs));
  }

  @Override
  public Iterator<FilterFeed.Pixel> pixels(FilterSums block) {
    List<String> names = new ArrayList<>(SumTable.sampleNames(block));
    int count = names.size();
    List<Shape> shapes =
        new ArrayList<>(Collections.nCopies(count, Shape.signed(block.filter().width())));
    boolean chosen = has(Slots.PORT);
    if (chosen) {
      if (block.summation().lengthPort().isEmpty()) {
        throw file.misshapen(
            "there is a column " + Slots.PORT + "; add --length-port, or drop the column");
      }
      names.add(Slots.PORT);
      shapes.add(Shape.unsigned(Shape.bitsFor(block.longest())));
      file.limit(count, block.summation().lengthPort().get(0).format().accepted());
    }
    boolean marked = block.stencil().isOfPictures() && has(LAST);
    shapes.add(Shape.unsigned(1));
    file.select(names, marked ? List.of(LAST) : List.of());
    Iterator<double[]> rows =
        codes
            ? MappedIterator.of(file.codes(shapes::get), row -> decoded(row, count, block))
            : file.iterator();
    return MappedIterator.of(
        rows,
        row -> {
          played++;
          double[] samples = Arrays.copyOf(row, count);
          for (int i = 0; i < count && !warned; i++) {
            Optional<String> remark = block.sample().remark(samples[i]);
            remark.ifPresent(notes);
            warned = remark.isPresent();
          }
          return new FilterFeed.Pixel(
              samples,
              chosen ? OptionalLong.of(Math.round(row[count])) : OptionalLong.empty(),
              marked && row[row.length - 1] != 0);
        });
  }

  /** A table has no shape of its own, so one that was saved the other way round runs too. */
  @Override
  public void report(FilterSums block) {
    int lanes = block.filter().lanes();
    Stencil stencil = block.stencil();
    if (stencil.isOfPictures() && played % stencil.line() != 0 && !has(LAST)) {
      notes.accept(
          "warning: the table's %s row(s) end within a line of %s pixels; give a row for each pixel, line by line, and a line's length as --cols"
              .formatted(played, stencil.line()));
    } else if (played == 1 && lanes > 1) {
      notes.accept(
          "warning: one row is %s signals of one sample each; save a signal as one column"
              .formatted(lanes));
    }
  }

  private static double[] decoded(List<BigInteger> row, int samples, FilterSums block) {
    return IntStream.range(0, row.size())
        .mapToDouble(
            i ->
                i < samples
                    ? block.sample().decode(row.get(i).longValue())
                    : row.get(i).doubleValue())
        .toArray();
  }

  @Override
  public Output table(FilterSums block, PrintWriter out) {
    return SumTable.withSamples(out, block);
  }
}
