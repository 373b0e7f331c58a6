package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.RingBuffer;
import org.dithergen.hdl.Signal;
import org.dithergen.number.ScaleFormat;
import org.dithergen.random.Precision;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;

/**
 * The top of a block whose samples share scales. It keeps each scale group until its scale is
 * known.
 */
public final class ScaledStream {
  private ScaledStream() {}

  /** The purpose is for the head of the file. */
  public static Blueprint of(String name, String purpose, Conversion conversion, Seeding seeding) {
    ScaledLane lane = ScaledLane.of(conversion);
    RoundingStream top = new RoundingStream(name, purpose, conversion, seeding);
    ModuleBuilder m = top.m;
    LaneNames lanes = top.lanes;
    Pipeline pipeline = top.pipeline;
    Signal enable = pipeline.enable();

    ScaleFormat format = conversion.scaling().orElseThrow().format();
    int beatBits = Precision.indexBits(conversion.beats());

    m.section("Measure each sample");
    int measuring = lane.measure.stages().latency();
    List<Instance> measures =
        lanes.each(
            index ->
                m.instance(lanes.of("measure", index), lane.measure)
                    .connect("x", top.intake.samples().get(index))
                    .connect(Pipeline.ENABLE, enable.low(Math.min(1, measuring))));
    top.skip(measuring);
    List<Signal> words =
        lanes.each(index -> pipeline.now(measures.get(lanes.count() - 1 - index).output("word")));

    m.section("Keep a group until its scale is known");
    int wordBits = words.get(0).width();
    int waiting = conversion.beats() - 1 + GroupScale.depth(lanes.count());
    RingBuffer samples =
        new RingBuffer(
            m,
            "samples",
            "The beats that wait, with the first lane lowest"
                + (conversion.hasMarks() ? " and the mark highest." : "."),
            wordBits * lanes.count() + top.intake.mark().width(),
            waiting);
    samples.write(
        pipeline.advance(),
        conversion.hasMarks()
            ? m.wire("marked_beat", concat(top.intake.mark(), concat(words)))
            : concat(words));
    GroupScale found =
        GroupScale.of(
            m,
            measures.stream().map(unit -> pipeline.now(unit.output("asked"))).toList(),
            pipeline.valid(),
            m.wire("writes_last", samples.writeAddress().low(beatBits).all()),
            enable);

    m.section("Read it out in one run, which ends before the next group can be complete");
    Signal beat = samples.readAddress().low(beatBits);
    Signal last = m.wire("last", beat.all());
    pipeline.resume(m.wire("reading", found.complete().or(beat.any())));
    Signal read = samples.read(pipeline.advance());
    Signal starts = m.wire("run_starts", found.complete().and(enable));
    Signal held = m.register("group_scale", format.bits()).nextWhen(starts, found.code());
    Signal isNan = m.register("scale_is_nan", 1).nextWhen(starts, found.code().all());
    top.skip(1);
    Signal stored = pipeline.now(read);
    Signal mark = m.wire("mark", stored.high(top.intake.mark().width()));
    Signal scale = pipeline.now(held);
    Signal approaches =
        top.round(
            lane.round,
            (unit, index) ->
                unit.connect("word", stored.slice(index * wordBits, wordBits))
                    .connect("scale", scale)
                    .connect("scale_is_nan", pipeline.now(isNan)),
            mark,
            "element");
    m.comment(
        "The group's scale, the same in each of its beats.\n%s: 2^(scale - %s), or NaN for %s."
            .formatted(format, format.bias(), format.nan()));
    pipeline.output("scale", scale);
    m.comment("High in a " + (conversion.packets() ? "packet" : "group") + "'s last beat.");
    pipeline.output("out_last", conversion.packets() ? mark : last);

    int latency = pipeline.end() + waiting;
    int unread = measuring + waiting + lane.round.decisionStage();
    List<Blueprint.Draw> draws = top.random.finish(word -> kept(top, word, unread, approaches));
    return new Blueprint(m.build(), latency, conversion.beats(), draws);
  }

  /** Each beat's word from the entropy port, of which so many may wait until they are read. */
  private static Signal kept(RoundingStream top, Signal word, int unread, Signal read) {
    RingBuffer kept =
        new RingBuffer(
            top.m,
            "entropies",
            "Each beat's random bits, until it is rounded.",
            word.width(),
            unread);
    kept.write(top.intake.enters(), top.intake.entropy(top.m, word));
    return kept.read(read);
  }
}
