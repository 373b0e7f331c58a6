package org.dithergen.software;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.random.Generator;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.spec.MatmulSpec;
import org.dithergen.spec.Tiling;
import org.dithergen.spec.Variant;
import org.dithergen.support.Words;

/**
 * Tells the templates how a block's samples share their draws, for each kind of {@link
 * RoundingJob}.
 */
final class JobFacts {
  private JobFacts() {}

  static void ofSamples(Template template, Conversion conversion, RandomStreams streams) {
    RoundingPlan plan = conversion.plan();
    Decision decision = plan.decision();
    int offsets = plan.lanes() * decision.offsetBits();
    boolean channels = plan.channels() > 1 && decision.position() != Decision.Position.NONE;
    boolean carries = channels && decision.scheme().carries();
    int perGroup = (channels ? 0 : offsets) + plan.shuffleBits();
    streams.add("GROUP", Generator.Rate.FRAME, 0, perGroup, plan.lfsrBits());
    int ofChannels =
        streams.add(
            "CHANNEL", Generator.Rate.PULSE, 1, channels ? offsets : 0, plan.channelLfsrBits());
    streams.add(
        "SAMPLE", Generator.Rate.PULSE, 0, plan.lanes() * decision.sampleBits(), plan.lfsrBits());
    flips(streams, "FLIPS", 0, decision.flipBits(), plan.lfsrBits());
    List<String> goesOn = new ArrayList<>();
    if (plan.countsChannels()) {
      goesOn.add("state->channel < " + plan.channels());
    }
    if (plan.marked()) {
      goesOn.add("(beat[" + mark(conversion) + "] & 1) == 0");
    }
    ConversionFacts.tell(template, conversion);
    template
        .when("channels", channels)
        .when("carries", carries)
        .when("rewinds", channels && !carries && offsets > 0)
        .when("groupOffsets", !channels && offsets > 0)
        .when("groupStream", perGroup > 0)
        .when("channelStream", channels && offsets > 0)
        .when("keepsFactor", plan.keepsFactors())
        .when("marked", plan.marked())
        .when("marks", conversion.hasMarks())
        .set("markWord", mark(conversion))
        .when("packets", conversion.packets())
        .when("flagged", conversion.flagged())
        .set("shuffleBits", plan.shuffleBits())
        .set("channelGenerators", ofChannels)
        .set("channelCount", plan.channels())
        .set("passGoesOn", String.join(" && ", goesOn))
        .set("inFirstChannel", channels ? " && state->channel == 0" : "")
        .set("lanes", plan.lanes())
        .set("beats", conversion.beats())
        .set("flagCount", conversion.flags().size())
        .set(
            "flagNames",
            conversion.flags().stream()
                .map(flag -> "\"" + flag.port() + "\",")
                .collect(joining(" ")));
    beats(template, conversion.beats(), conversion.beats(), conversion.packets());
  }

  /** Which of a beat's words has its mark. */
  private static int mark(Conversion conversion) {
    return conversion.arithmetic().inputs(conversion.plan().lanes()).size();
  }

  static void ofMatrices(Template template, MatmulSpec spec, RandomStreams streams) {
    Conversion conversion = spec.left().conversion();
    Decision decision = conversion.decision();
    Tiling tiling = spec.tiling();
    Variant variant = spec.variant();
    int sides = variant.roundsRightOnce() ? 0 : variant.roundsLeftOnce() ? 1 : 2;
    streams.add(
        "GROUP",
        Generator.Rate.FRAME,
        0,
        sides * (tiling.across() * decision.offsetBits() + decision.shuffleBits()),
        spec.lfsrBits());
    streams.add(
        "SAMPLE",
        Generator.Rate.PULSE,
        0,
        sides * spec.lanes() * decision.sampleBits(),
        spec.lfsrBits());
    flips(streams, "FLIPS", 0, sides * decision.flipBitsOfStep(tiling.along()), spec.lfsrBits());
    if (variant.roundsRightOnce()) {
      template.set("rightStreams", stored(streams, "RIGHT", 1, decision, spec.lfsrBits()));
    }
    if (variant.roundsLeftOnce()) {
      template.set("leftStreams", stored(streams, "LEFT", 2, decision, spec.lfsrBits()));
    }
    ConversionFacts.tell(template, conversion);
    template
        .when("keepsFactor", false)
        .when("roundsOnce", variant.roundsLeftOnce())
        .when("perProduct", sides > 0)
        .set("variant", Words.of(variant))
        .set("firstSide", sides == 2 ? "LEFT" : "RIGHT")
        .set("ownWord", decision.sampleBits() > 0 ? "take(state, &sample, SAMPLE_BITS)" : "0")
        .set("shuffleBits", decision.shuffleBits())
        .set("strides", spec.left().stride() + ", " + spec.right().stride())
        .set("lanes", spec.lanes())
        .set("columns", spec.columns())
        .set("across", tiling.across())
        .set("along", tiling.along())
        .set(
            "flipBitsOfTerms",
            IntStream.range(0, tiling.along())
                .mapToObj(term -> String.valueOf(decision.flipBits(term, tiling.along())))
                .collect(joining(", ")))
        .set(
            "term",
            spec.signed()
                ? "(2 * a - %1$s) * (2 * b - %1$s)".formatted(spec.levels())
                : "(a - %s) * (b - %s)".formatted(spec.leftZero(), spec.rightZero()));
    beats(template, spec.inner(), spec.columns(), false);
  }

  /** The streams of a side that is rounded as it is stored. */
  private static String stored(
      RandomStreams streams, String side, int stage, Decision decision, int lfsrBits) {
    streams.add(
        side + "_GROUP",
        Generator.Rate.FRAME,
        stage,
        decision.offsetBits() + decision.shuffleBits(),
        lfsrBits);
    streams.add(side + "_SAMPLE", Generator.Rate.PULSE, stage, decision.sampleBits(), lfsrBits);
    flips(streams, side + "_FLIPS", stage, decision.flipBits(), lfsrBits);
    return decision.scheme().isRandom()
        ? "#_GROUP, #_SAMPLE, #_FLIPS".replace("#", side)
        : "0, 0, 0";
  }

  private static void flips(RandomStreams streams, String name, int stage, int bits, int lfsrBits) {
    streams.add(name, Generator.Rate.PULSE, Decision.FLIP_STREAM + stage, bits, lfsrBits);
  }

  /** So many beats in, or with packets any one, lead to so many out. */
  static void beats(Template template, int in, int out, boolean packets) {
    String operations =
        packets || in == 1 ? "(beats)" : "((beats) + %s) / %s".formatted(in - 1, in);
    template
        .set("inBeats", in)
        .set("outBeats", out)
        .set("mostOut", out == 1 ? operations : operations + " * " + out);
  }
}
