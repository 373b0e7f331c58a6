package org.dithergen.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.data.media.WavReader;
import org.dithergen.data.media.WavWriter;
import org.dithergen.signal.Filter;
import org.dithergen.spec.SpecException;
import org.dithergen.support.MappedIterator;

/** A WAV file, whose channels are a filter's lanes. */
record FilterSound(WavReader sound, Consumer<String> notes) implements FilterInput {
  @Override
  public Settings suited(Settings given) {
    return given
        .orElse(Parameters.WIDTH, Math.max(2, Math.min(sound.format().bits(), Filter.MOST_BITS)))
        .orElse(Parameters.LANES, sound.format().channels());
  }

  @Override
  public Iterator<FilterFeed.Pixel> pixels(FilterSums block) {
    if (block.filter().lanes() != sound.format().channels()) {
      throw new SpecException(
          "the sound has %s channel(s), and the design %s lane(s); choose a design with --lanes %1$s"
              .formatted(sound.format().channels(), block.filter().lanes()));
    }
    return MappedIterator.of(sound, frame -> FilterFeed.Pixel.of(false, frame));
  }

  @Override
  public void report(FilterSums block) {
    if (block.filter().width() < sound.format().bits()) {
      notes.accept(
          "note: the sound has %s bits, and the design takes %s; the errors include that rounding"
              .formatted(sound.format().bits(), block.filter().width()));
    }
    sound.clipping().ifPresent(notes);
  }

  @Override
  public Output table(FilterSums block, PrintWriter out) {
    return SumTable.withSamples(out, block);
  }

  @Override
  public boolean isOwnKind(Path target) {
    return WavWriter.isNamed(target);
  }

  @Override
  public Output file(FilterSums block, Path target) throws IOException {
    int bits = Math.min(sound.format().bits(), Filter.MOST_BITS);
    Clipping range = new Clipping(FixedPoint.word(bits, true, bits - 1));
    WavWriter out = new WavWriter(target, sound.format().inBits(bits), sound.frames());
    return new Output() {
      @Override
      public void accept(FilterFeed.Pixel pixel, List<FilterFeed.Sum> sums) {
        sums.forEach(sum -> out.write(range.code(sum)));
      }

      @Override
      public void finish() throws IOException {
        out.commit();
        range.report(notes);
      }

      @Override
      public void close() {
        out.close();
      }
    };
  }
}
