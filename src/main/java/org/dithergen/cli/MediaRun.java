package org.dithergen.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.data.InputFile;
import org.dithergen.data.media.Picture;
import org.dithergen.data.media.Png;
import org.dithergen.data.media.WavReader;
import org.dithergen.data.media.WavWriter;
import org.dithergen.run.PictureRun;
import org.dithergen.run.Runner;
import org.dithergen.run.SoundRun;
import org.dithergen.spec.SpecException;
import org.dithergen.study.Report;
import org.dithergen.text.Spelling;
import org.jspecify.annotations.Nullable;

/**
 * What run does with a file of sound or a picture.
 *
 * @param design makes the design, given what adds the file's settings to the user's
 * @param announce tells the user of that design, after the run
 * @param bitsChosen whether the user or a folder has said how many a result has
 */
record MediaRun(
    InputFile input,
    Block block,
    Function<UnaryOperator<Settings>, Design> design,
    Consumer<Design> announce,
    boolean bitsChosen,
    @Nullable Path output,
    Consumer<String> notes) {
  /** Whether a block takes this file as more than a table. */
  static boolean takes(Block block, InputFile input) {
    return block
        .definition()
        .medium()
        .filter(
            medium ->
                switch (medium) {
                  case SOUND -> input.isWav();
                  case PICTURES -> input.isPng();
                })
        .isPresent();
  }

  /** Whether the output is none of a table's formats. */
  boolean writesOwnFiles() {
    return input.isPng() || (output != null && WavWriter.isNamed(output));
  }

  /** Returns a line that sums the run up. */
  String run(Runner runner, PrintWriter table) throws IOException {
    return input.isPng() ? picture(runner) : sound(runner, table);
  }

  private String sound(Runner runner, PrintWriter table) throws IOException {
    WavReader sound = new WavReader(input);
    Design chosen = design.apply(given -> SoundRun.suited(block, given, sound.format()));
    if (sound.format().bits() <= Short.SIZE
        && chosen.settings().get(Parameters.BITS).orElseThrow() < sound.format().bits()
        && !bitsChosen) {
      notes.accept(
          "note: the sound has only "
              + sound.format().bits()
              + " bits, so the results have half as many; give --bits to choose");
    }
    SoundRun run = new SoundRun(chosen, sound, notes);
    String summary =
        output != null && WavWriter.isNamed(output)
            ? run.toWav(runner, output)
            : run.toTable(runner, table);
    announce.accept(chosen);
    return summary;
  }

  private String picture(Runner runner) throws IOException {
    if (output == null
        || String.valueOf(output.getFileName()).matches("(?i).*\\.(png|csv|tsv|npy|hex|gz)")) {
      throw new SpecException(
          "a picture gives several frames and their mean; name a folder for them with -o");
    }
    Picture given = Png.read(input, notes);
    Design chosen = design.apply(settings -> PictureRun.suited(settings, given));
    PictureRun run = PictureRun.of(chosen, given, notes);
    Report report = new Report(output);
    List<byte[]> frames = new ArrayList<>();
    String used = run.play(runner, frame -> frames.add(Png.of(frame)));
    String summary =
        "%s frames of %s by %s from %s: each pixel's mean is within %s steps of its exact value"
            .formatted(
                run.frames(), given.columns, given.rows, used, Spelling.number(run.worstMean(), 3));
    report.paragraph(chosen.invocation().arguments() + ": " + summary + ".");
    report.picture("mean", "The mean of the frames", Png.of(run.mean()));
    int digits = String.valueOf(frames.size()).length();
    for (int number = 1; number <= frames.size(); number++) {
      report.picture(
          "frame-" + StringUtils.leftPad(String.valueOf(number), digits, '0'),
          "Frame " + number,
          frames.get(number - 1));
    }
    report.write("Frames of " + input.name().getFileName(), notes);
    announce.accept(chosen);
    return summary;
  }
}
