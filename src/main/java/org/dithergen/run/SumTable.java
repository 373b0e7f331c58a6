package org.dithergen.run;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.DoubleStream;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.data.Decimal;

/** Writes a filter's results as CSV, with a row for each sample or pixel. */
final class SumTable {
  private final PrintWriter out;
  private final List<String> leading;
  private final FixedPoint result;
  private boolean started;

  /** Given the names of the columns before the results. */
  SumTable(PrintWriter out, List<String> leading, FilterSums block) {
    this.out = out;
    this.leading = leading;
    result = block.result();
  }

  /** One whose rows start with their samples. */
  static FilterInput.Output withSamples(PrintWriter out, FilterSums block) {
    SumTable table = new SumTable(out, sampleNames(block), block);
    return (pixel, sums) -> table.row(pixel.samples(), sums);
  }

  /** Numbered channel by channel, each with all lanes. */
  static List<String> sampleNames(FilterSums block) {
    LaneNames names = new LaneNames(block.filter().lanes() * block.stencil().inputs());
    return names.each(place -> names.of("x", place));
  }

  void row(double[] first, List<FilterFeed.Sum> sums) {
    if (!started) {
      started = true;
      out.print(String.join(",", leading) + "," + OperandRun.resultColumns(sums.size()) + "\n");
    }
    StringJoiner line = new StringJoiner(",", "", "\n");
    Arrays.stream(first).mapToObj(Decimal::of).forEach(line::add);
    for (FilterFeed.Sum sum : sums) {
      line.add(result.decimal(sum.count()));
      DoubleStream.of(sum.estimate(), sum.exact(), sum.estimate() - sum.exact())
          .mapToObj(result::print)
          .forEach(line::add);
    }
    out.print(line);
  }
}
