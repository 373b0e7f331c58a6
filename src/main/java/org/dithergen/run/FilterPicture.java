package org.dithergen.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.FilterDefinition;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.data.FileEnding;
import org.dithergen.data.media.Picture;
import org.dithergen.data.media.Png;
import org.dithergen.signal.Stencil;
import org.dithergen.spec.SpecException;
import org.dithergen.support.AtomicFile;
import org.dithergen.support.MappedIterator;

/**
 * A picture, whose colours are a convolution's lanes or its input channels. Zeros follow each line
 * and the last, so that a result can be that of the window around its pixel.
 */
record FilterPicture(Picture picture, Consumer<String> notes) implements FilterInput {
  /** Takes the sums of the window around a pixel. */
  private interface Centred {
    void accept(int row, int column, List<FilterFeed.Sum> sums);
  }

  @Override
  public Settings suited(Settings given) {
    int side = given.get(FilterDefinition.KERNEL).orElse(FilterDefinition.USUAL_KERNEL);
    int inputs = Math.max(1, given.get(FilterDefinition.IN_CHANNELS).orElse(1));
    return given
        .orElse(Parameters.COLS, Math.max(Math.max(2, side), picture.columns + side / 2))
        .orElse(Parameters.WIDTH, picture.bits + 1)
        .orElse(Parameters.LANES, Math.max(1, picture.colours / inputs));
  }

  @Override
  public Iterator<FilterFeed.Pixel> pixels(FilterSums block) {
    Stencil stencil = block.stencil();
    int margin = stencil.size() / 2;
    if (block.filter().lanes() * stencil.inputs() != picture.colours) {
      throw new SpecException(
          "the picture has %s colour(s), and the design %s lane(s) of %s input channel(s); give it one of those for each colour"
              .formatted(picture.colours, block.filter().lanes(), stencil.inputs()));
    }
    if (stencil.line() < picture.columns + margin) {
      throw new SpecException(
          "the picture's lines and their margin have %s pixels, and the design's %s; crop it, or choose --cols %1$s"
              .formatted(picture.columns + margin, stencil.line()));
    }
    long count = (long) stencil.line() * (picture.rows + margin);
    return MappedIterator.of(
        LongStream.range(0, count).iterator(),
        index ->
            FilterFeed.Pixel.of(
                index + 1 == count, samples(index / stencil.line(), index % stencil.line())));
  }

  private double[] samples(long row, long column) {
    double[] samples = new double[picture.colours];
    if (row < picture.rows && column < picture.columns) {
      int first = (int) (row * picture.columns + column) * picture.colours;
      Arrays.setAll(
          samples, colour -> Math.scalb((double) picture.sample(first + colour), -picture.bits));
    }
    return samples;
  }

  private Output cropped(Stencil stencil, Centred sink) {
    AtomicLong played = new AtomicLong();
    return (pixel, sums) -> {
      long index = played.getAndIncrement();
      int row = (int) (index / stencil.line()) - stencil.size() / 2;
      int column = (int) (index % stencil.line()) - stencil.size() / 2;
      if (row >= 0 && column >= 0 && column < picture.columns) {
        sink.accept(row, column, sums);
      }
    };
  }

  @Override
  public Output table(FilterSums block, PrintWriter out) {
    SumTable table = new SumTable(out, List.of("row", "column"), block);
    return cropped(
        block.stencil(), (row, column, sums) -> table.row(new double[] {row, column}, sums));
  }

  @Override
  public boolean isOwnKind(Path target) {
    return FileEnding.of(target).isPlain("png");
  }

  @Override
  public Output file(FilterSums block, Path target) throws IOException {
    int colours = block.filter().lanes() * block.stencil().outputs();
    if (colours != 1 && colours != 3) {
      throw new SpecException(
          "a PNG has 1 or 3 colours, and each pixel has " + colours + " results; write a table");
    }
    int bits = picture.bits > Byte.SIZE ? Short.SIZE : Byte.SIZE;
    double white = Math.scalb((1 << picture.bits) - 1.0, -picture.bits);
    Clipping range =
        new Clipping(new FixedPoint(0, (1L << bits) - 1, 0, ((1 << bits) - 1) / white, 1, 1));
    char[] samples = new char[picture.pixels() * colours];
    Output each =
        cropped(
            block.stencil(),
            (row, column, sums) -> {
              for (int colour = 0; colour < colours; colour++) {
                samples[(row * picture.columns + column) * colours + colour] =
                    (char) range.code(sums.get(colour));
              }
            });
    AtomicFile file = new AtomicFile(target);
    return new Output() {
      @Override
      public void accept(FilterFeed.Pixel pixel, List<FilterFeed.Sum> sums) {
        each.accept(pixel, sums);
      }

      @Override
      public void finish() throws IOException {
        byte[] png =
            Png.of(
                new Picture(picture.columns, picture.rows, colours, bits, place -> samples[place]));
        file.fill(() -> Files.write(file.draft(), png));
        file.commit();
        range.report(notes);
      }

      @Override
      public void close() {
        file.close();
      }
    };
  }
}
