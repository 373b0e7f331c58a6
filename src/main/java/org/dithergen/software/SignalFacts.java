package org.dithergen.software;

import static java.util.stream.Collectors.joining;

import java.util.stream.Stream;
import org.dithergen.number.Flag;
import org.dithergen.random.Generator;
import org.dithergen.signal.FrameRate;
import org.dithergen.signal.Shaping;
import org.dithergen.support.Words;

/** Tells the templates of the blocks for sound and displays. */
final class SignalFacts {
  private SignalFacts() {}

  static void ofSound(Template template, Shaping shaping, RandomStreams streams) {
    streams.add("SAMPLE", Generator.Rate.PULSE, 0, shaping.randomBits(), shaping.lfsrBits());
    plain(template, shaping.width(), 1)
        .choice("", shaping.dither())
        .when("random", shaping.randomBits() > 0)
        .when("mutes", shaping.mutes())
        .when("flagged", shaping.flagged())
        .set("flagNames", shaping.flagged() ? "\"" + Flag.SATURATED.port() + "\"," : "")
        .set("dither", Words.of(shaping.dither()))
        .set("plusDither", shaping.randomBits() > 0 ? " + dither(state, in)" : "")
        .set("fractionBits", shaping.fractionBits())
        .set("workingBits", shaping.workingBits())
        .set("largest", (1L << (shaping.bits() - 1)) - 1)
        .set("channelCount", shaping.channels())
        .set("silence", Shaping.SILENCE)
        .set("tapCount", shaping.taps().count())
        .set("tapBits", shaping.taps().fractionBits())
        .set(
            "taps", shaping.taps().numerators().stream().map(tap -> tap + ", ").collect(joining()));
  }

  static void ofPixels(Template template, FrameRate control, RandomStreams streams) {
    streams.add("START", Generator.Rate.FRAME, 0, control.thresholdBits(), control.lfsrBits());
    plain(template, control.width(), control.colours())
        .choice("", control.mask())
        .when("fullScale", control.fullScale())
        .set("flagNames", "")
        .set("mask", Words.of(control.mask()))
        .set("bits", control.bits())
        .set("thresholdBits", control.thresholdBits())
        .set("columnStride", FrameRate.COLUMN_STRIDE)
        .set("rowStride", FrameRate.ROW_STRIDE);
  }

  /** Each beat gives one beat of results, and no caller marks any. */
  private static Template plain(Template template, int width, int lanes) {
    JobFacts.beats(template, 1, 1, false);
    Stream.of("scaled", "packets", "marks", "keepsFactor")
        .forEach(option -> template.when(option, false));
    return template.set("width", width).set("lanes", lanes);
  }
}
