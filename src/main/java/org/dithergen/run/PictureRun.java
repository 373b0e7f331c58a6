package org.dithergen.run;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.RoundingJob;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.signal.FrcDefinition;
import org.dithergen.data.media.Picture;
import org.dithergen.signal.FrameRate;
import org.dithergen.spec.SpecException;

/** Shows one picture to a block in frame after frame. */
public final class PictureRun {
  /** The most pixels of all frames together, which are kept until they are written. */
  private static final long MOST_SHOWN = 1 << 27;

  private final Design design;
  private final Calculation block;
  private final Picture picture;
  private final int frames;
  private final int bits;
  private final int[] sums;

  /** The picture must have the design's width, and a colour for each lane. */
  public PictureRun(Design design, Picture picture, int frames) {
    this.design = design;
    this.picture = picture;
    this.frames = frames;
    block = design.calculation("run");
    bits = design.settings().get(Parameters.BITS).orElseThrow();
    sums = new int[picture.pixels() * picture.colours];
  }

  /** The user's settings, with the picture's where they have none. */
  public static Settings suited(Settings given, Picture picture) {
    return given
        .orElse(Parameters.WIDTH, Math.min(picture.bits, FrcDefinition.USUAL_WIDTH))
        .orElse(Parameters.LANES, picture.colours);
  }

  /** A run of any picture, for as many frames as its pixels need for their exact means. */
  public static PictureRun of(Design design, Picture given, Consumer<String> notes) {
    FrameRate control = control(design);
    if (control.colours() != given.colours && control.colours() != 3) {
      throw new SpecException(
          "the picture has %s colour(s), and the design %s; choose a design with --lanes %1$s"
              .formatted(given.colours, control.colours()));
    }
    if ((long) given.pixels() * control.period() > MOST_SHOWN) {
      throw new SpecException(
          "%s frames may have %s pixels each, and the picture has %s; crop it"
              .formatted(control.period(), MOST_SHOWN / control.period(), given.pixels()));
    }
    if (given.bits > control.width()) {
      notes.accept(
          "note: the design takes the top %s of the picture's %s bits"
              .formatted(control.width(), given.bits));
      if (IntStream.range(0, given.pixels() * given.colours)
          .allMatch(place -> given.sample(place) >> control.width() == 0)) {
        notes.accept(
            "warning: no sample is above %s, so it is nearly black; if those are codes of %s bits, multiply them by %s"
                .formatted(
                    (1 << control.width()) - 1,
                    control.width(),
                    1 << (given.bits - control.width())));
      }
    } else if (given.bits < control.width()) {
      notes.accept(
          "note: the picture has only %s of the design's %s bits"
              .formatted(given.bits, control.width()));
    }
    Picture deep = given.inBits(control.width());
    int copies = control.colours() / given.colours;
    return new PictureRun(
        design,
        new Picture(
            deep.columns,
            deep.rows,
            control.colours(),
            deep.bits,
            place -> deep.sample(place / copies)),
        control.period());
  }

  /** What a block for pictures is made from. */
  public static FrameRate control(Design design) {
    return ((RoundingJob.OfPixels) design.behaviour().roundingJob().orElseThrow()).control();
  }

  public int frames() {
    return frames;
  }

  /** Hands over each frame, and returns what computed them. */
  public String play(Runner runner, Consumer<Picture> sink) {
    char[] frame = new char[sums.length];
    AtomicLong shown = new AtomicLong();
    return runner.play(
        design,
        LongStream.range(0, (long) frames * picture.pixels())
            .mapToObj(pixel -> operation((int) (pixel % picture.pixels())))
            .iterator(),
        (operation, outputs, model) -> {
          int first = (int) (shown.getAndIncrement() % picture.pixels()) * picture.colours;
          for (int colour = 0; colour < picture.colours; colour++) {
            frame[first + colour] = (char) outputs[colour];
            sums[first + colour] += frame[first + colour];
          }
          if (first + picture.colours == frame.length) {
            sink.accept(picture.with(bits, place -> frame[place]));
          }
        });
  }

  private Operation operation(int pixel) {
    long marks = (pixel == 0 ? 1L : 0) + ((pixel + 1) % picture.columns == 0 ? 2 : 0);
    return block.operation(codes(pixel), marks, false);
  }

  private long[] codes(int pixel) {
    long[] codes = new long[picture.colours];
    Arrays.setAll(codes, colour -> picture.sample(pixel * picture.colours + colour));
    return codes;
  }

  /** Of a sample's results in the frames that have been played. */
  public double mean(int place) {
    return (double) sums[place] / frames;
  }

  /** All of them, in 16 bits. */
  public Picture mean() {
    return picture.with(
        Short.SIZE,
        place -> (int) Math.round(mean(place) / block.result().greatest() * Character.MAX_VALUE));
  }

  /** The greatest distance of a mean from its sample's exact value, in result steps. */
  public double worstMean() {
    double worst = 0;
    for (int pixel = 0; pixel < picture.pixels(); pixel++) {
      double[] exact = block.exactValues(codes(pixel));
      for (int colour = 0; colour < exact.length; colour++) {
        worst = Math.max(worst, Math.abs(mean(pixel * exact.length + colour) - exact[colour]));
      }
    }
    return worst;
  }
}
