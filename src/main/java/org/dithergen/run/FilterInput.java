package org.dithergen.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.FilterDefinition;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.data.InputFile;
import org.dithergen.data.media.Png;
import org.dithergen.data.media.WavReader;

/** A user's file of samples for a filter or a convolution. */
public sealed interface FilterInput permits FilterTable, FilterSound, FilterPicture {
  /** Takes the sums of each pixel that was played. */
  interface Output extends BiConsumer<FilterFeed.Pixel, List<FilterFeed.Sum>>, AutoCloseable {
    /** Puts a file in its place, once all have come. */
    default void finish() throws IOException {}

    @Override
    default void close() {}
  }

  /** Given whether a table has the whole numbers of the ports. */
  static FilterInput open(InputFile input, Block block, boolean codes, Consumer<String> notes) {
    boolean pictures = block.parameters().contains(FilterDefinition.KERNEL);
    if (pictures ? input.isPng() : input.isWav()) {
      return pictures
          ? new FilterPicture(Png.read(input, notes), notes)
          : new FilterSound(new WavReader(input), notes);
    }
    return new FilterTable(input, codes, notes);
  }

  /** The user's settings, with the file's where they have none. */
  Settings suited(Settings given);

  /** Refuses a design that does not suit the file. Call it once. */
  Iterator<FilterFeed.Pixel> pixels(FilterSums block);

  /** Says what a user should know of the samples, once all have been played. */
  default void report(FilterSums block) {}

  /** Writes CSV. */
  Output table(FilterSums block, PrintWriter out);

  /** Whether a file of this name is to have the results in the input's own format. */
  default boolean isOwnKind(Path target) {
    return false;
  }

  /** Writes such a file. */
  default Output file(FilterSums block, Path target) throws IOException {
    throw new IllegalStateException("a table has no format of its own");
  }
}
