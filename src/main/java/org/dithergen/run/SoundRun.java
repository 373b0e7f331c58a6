package org.dithergen.run;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.signal.ShaperDefinition;
import org.dithergen.data.media.SoundFormat;
import org.dithergen.data.media.WavReader;
import org.dithergen.data.media.WavWriter;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;

/** Runs a WAV file through a block. Full scale is the range of the samples, and of the results. */
public final class SoundRun {
  private final Design design;
  private final Calculation block;
  private final WavReader sound;
  private final Consumer<String> notes;
  private long atFullScale;

  /** Refuses a design that does not suit the file. */
  public SoundRun(Design design, WavReader sound, Consumer<String> notes) {
    this.design = design;
    this.sound = sound;
    this.notes = notes;
    block = design.calculation("run");
    SoundFormat format = sound.format();
    Settings settings = design.settings();
    int width = settings.get(Parameters.WIDTH).orElseThrow();
    Channels channels = settings.get(Parameters.CHANNELS).orElse(Channels.ONE);
    int lanes = block.operands().size();
    require(block.result().least() < 0, "signed samples, and the design does not", "--signed");
    require(
        format.floating() || width >= format.bits(),
        format.bits() + " bits, and the design takes " + width,
        "--width " + format.bits());
    require(
        format.channels() % lanes == 0
            && channels.count().orElse(format.channels() / lanes) == format.channels() / lanes,
        "%s channel(s), and the design has %s on %s lane(s)"
            .formatted(format.channels(), channels, lanes),
        "--channels " + format.channels() + (lanes == 1 ? "" : " and one lane"));
    int rate = settings.get(ShaperDefinition.RATE).orElse(format.rate());
    require(
        rate == format.rate(),
        "a rate of %s Hz, and the filter is fitted to %s".formatted(format.rate(), rate),
        "--rate " + format.rate());
  }

  private static void require(boolean suits, String has, String option) {
    if (!suits) {
      throw new SpecException("the sound has " + has + "; choose a design with " + option);
    }
  }

  /** The user's settings, with the file's where they have none. */
  public static Settings suited(Block block, Settings given, SoundFormat format) {
    int lanes = Math.max(1, given.get(Parameters.LANES).orElse(1));
    Settings settings =
        given
            .orElse(Parameters.WIDTH, Math.min(format.bits(), Integer.SIZE))
            .orElse(Parameters.CHANNELS, Channels.of(Math.max(1, format.channels() / lanes)));
    if (block.parameters().contains(ShaperDefinition.RATE)) {
      settings = settings.orElse(ShaperDefinition.RATE, format.rate());
    }
    return block.parameters().contains(Parameters.SIGNED)
        ? settings.orElse(Parameters.SIGNED, true)
        : settings;
  }

  /** Writes a row for each frame, and returns a line that sums up the errors. */
  public String toTable(Runner runner, PrintWriter out) {
    OperandRun run = new OperandRun(design, notes);
    return play(run, runner, run.table(beatsOfFrame(), out));
  }

  /** The same, with the results as sound. */
  public String toWav(Runner runner, Path target) throws IOException {
    int bits =
        Limits.require(
            "for a WAV file, bits",
            design.settings().get(Parameters.BITS).orElseThrow(),
            1,
            Integer.SIZE);
    try (WavWriter out = new WavWriter(target, sound.format().inBits(bits), sound.frames())) {
      String summary =
          play(
              new OperandRun(design, notes),
              runner,
              beat -> Arrays.stream(beat.outputs(), 0, block.results().size()).forEach(out::write));
      out.commit();
      return summary;
    }
  }

  private int beatsOfFrame() {
    return sound.format().channels() / block.operands().size();
  }

  private String play(OperandRun run, Runner runner, Consumer<NumberRun.Row> sink) {
    String summary =
        run.run(
            ChannelColumns.beats(sound, beatsOfFrame(), this::beat),
            runner,
            sink.andThen(this::countEnds));
    if (atFullScale > 0) {
      notes.accept(
          "warning: "
              + atFullScale
              + " result(s) lie at full scale, where they may have saturated; lower the level");
    }
    sound.clipping().ifPresent(notes);
    return summary;
  }

  private void countEnds(NumberRun.Row beat) {
    PortFormat result = block.result();
    atFullScale +=
        Arrays.stream(beat.outputs(), 0, block.results().size())
            .mapToDouble(result::decode)
            .filter(value -> value == result.least() || value == result.greatest())
            .count();
  }

  /** In result steps, and with any mark on a frame's last. */
  private double[] beat(double[] frame, int number) {
    int lanes = block.operands().size();
    double[] beat = new double[lanes + block.marks().size()];
    Arrays.fill(beat, number == beatsOfFrame() - 1 ? 1 : 0);
    for (int lane = 0; lane < lanes; lane++) {
      double sample = frame[number * lanes + lane];
      beat[lane] = block.operands().get(lane).format().held(-block.result().least() * sample);
    }
    return beat;
  }
}
