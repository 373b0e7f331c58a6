package org.dithergen.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Optional;
import java.util.function.Consumer;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.text.Spelling;

/** Runs a user's file through a filter or a convolution. */
public record FilterRun(
    Design design, FilterWeights weights, FilterInput input, Consumer<String> notes) {
  /**
   * Returns a line that sums the run up.
   *
   * @param file where sound or a picture is to go, in place of the table
   */
  public String run(Runner runner, PrintWriter table, Optional<Path> file) throws IOException {
    FilterFeed feed = new FilterFeed(design, weights);
    FilterSums block = feed.block;
    Iterator<FilterFeed.Pixel> pixels = input.pixels(block);
    feed.remark().ifPresent(notes);
    try (FilterInput.Output out =
        file.isPresent() ? input.file(block, file.get()) : input.table(block, table)) {
      String used = feed.play(runner, pixels, out);
      out.finish();
      input.report(block);
      return "%s result(s) from %s: mean error %s, RMS error %s; %s cycles a %s"
          .formatted(
              feed.errors.count(),
              used,
              Spelling.real(feed.errors.bias(), 3),
              Spelling.real(Math.sqrt(feed.errors.mse()), 3),
              Spelling.number(feed.meanCycles(), 4),
              block.stencil().isOfPictures() ? "pixel" : "sample");
    }
  }
}
