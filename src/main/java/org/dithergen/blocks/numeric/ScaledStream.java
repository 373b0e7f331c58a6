package org.dithergen.blocks.numeric;

import static org.dithergen.hdl.Signal.concat;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.RingBuffer;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.number.ScaleFormat;
import org.dithergen.random.Precision;
import org.dithergen.random.Seeding;
import org.dithergen.rounding.Conversion;

/**
 * The top of a block whose samples share scales. It keeps each scale group until its scale is
 * known.
 */
public final class ScaledStream {
  /** What the instances that measure samples are called, before their numbers. */
  public static final String MEASURE = "measure";

  /** The output of those that is stored, and the input of a lane that takes it back. */
  public static final String WORD = "word";

  /** Their output of which a group's greatest decides its scale. */
  public static final String NEED = "need";

  /** The instance that makes a scale of the greatest need, if that takes any logic. */
  public static final String CHOOSER = "choose";

  /** The wire with that need, and the chooser's input. */
  public static final String GREATEST = "greatest";

  /** The input of a lane with its scale. */
  public static final String DIVISOR = "divisor";

  public static final String IS_NAN = "scale_is_nan";

  private final Conversion conversion;
  private final ScaledLane lane;
  private final RoundingStream top;
  private final ModuleBuilder m;
  private final Pipeline pipeline;
  private final Signal enable;
  private final int beatBits;

  /**
   * The beats that wait, and the scale of the oldest group among them.
   *
   * @param ready high for the one enabled cycle in which that scale is known
   * @param waiting the enabled cycles from the writing of a beat to its reading, at full rate
   */
  private record Store(RingBuffer samples, ScaleLogic.Chosen scale, Signal ready, int waiting) {}

  private ScaledStream(String name, String purpose, Conversion conversion, Seeding seeding) {
    this.conversion = conversion;
    lane = ScaledLane.of(conversion);
    top = new RoundingStream(name, purpose, conversion, seeding);
    m = top.m;
    pipeline = top.pipeline;
    enable = pipeline.enable();
    beatBits = Precision.indexBits(conversion.beats());
  }

  /** The purpose is for the head of the file. */
  public static Blueprint of(String name, String purpose, Conversion conversion, Seeding seeding) {
    return new ScaledStream(name, purpose, conversion, seeding).build();
  }

  private Blueprint build() {
    m.section("Measure each sample");
    int measuring = lane.measure.stages().latency();
    List<Instance> measures =
        top.lanes.each(
            index ->
                m.instance(top.lanes.of(MEASURE, index), lane.measure)
                    .connect(RoundingLane.SAMPLE, top.intake.samples().get(index))
                    .connect(Pipeline.ENABLE, enable.low(Math.min(1, measuring))));
    top.skip(measuring);
    Store store = store(measures);
    Signal approaches = readOut(store);
    int latency = pipeline.end() + store.waiting;
    int unread = measuring + store.waiting + lane.round.decisionStage();
    List<Blueprint.Draw> draws = top.random.finish(word -> kept(word, unread, approaches));
    return new Blueprint(m.build(), latency, conversion.beats(), draws);
  }

  private Store store(List<Instance> measures) {
    int lanes = measures.size();
    List<Signal> words =
        top.lanes.each(index -> pipeline.now(measures.get(lanes - 1 - index).output(WORD)));
    m.section("Keep a group until its scale is known");
    Wire writesLast = m.wire("writes_last", 1);
    GroupScale found =
        GroupScale.of(
            m,
            measures.stream().map(unit -> pipeline.now(unit.output(NEED))).toList(),
            pipeline.valid(),
            writesLast,
            enable);
    ScaleLogic.Chosen scale = lane.choose(m, found.greatest(), enable);
    int waiting = conversion.beats() - 1 + GroupScale.depth(lanes) + scale.latency();
    RingBuffer samples =
        new RingBuffer(
            m,
            "samples",
            "The beats that wait, with the first lane lowest"
                + (conversion.hasMarks() ? " and the mark highest." : "."),
            words.get(0).width() * lanes + top.intake.mark().width(),
            waiting);
    samples.write(
        pipeline.advance(),
        conversion.hasMarks()
            ? m.wire("marked_beat", concat(top.intake.mark(), concat(words)))
            : concat(words));
    writesLast.drive(samples.writeAddress().low(beatBits).all());
    return new Store(
        samples,
        scale,
        Delays.flag(m, "choosing", found.complete(), scale.latency(), enable),
        waiting);
  }

  /** Returns where a beat moves into the stage that reads its random bits. */
  private Signal readOut(Store store) {
    m.section("Read it out in one run, which ends before the next group can be complete");
    Signal beat = store.samples.readAddress().low(beatBits);
    Signal last = m.wire("last", beat.all());
    pipeline.resume(m.wire("reading", store.ready.or(beat.any())));
    Signal read = store.samples.read(pipeline.advance());
    Signal starts = m.wire("run_starts", store.ready.and(enable));
    ScaleLogic.Chosen chosen = store.scale;
    Signal scale = m.register("group_scale", chosen.code().width()).nextWhen(starts, chosen.code());
    Signal divisor =
        chosen.divisor().equals(chosen.code())
            ? scale
            : m.register("group_divisor", chosen.divisor().width())
                .nextWhen(starts, chosen.divisor());
    Signal isNan = m.register(IS_NAN, 1).nextWhen(starts, chosen.code().all());
    top.skip(1);
    Signal stored = pipeline.now(read);
    Signal mark = m.wire("mark", stored.high(top.intake.mark().width()));
    int wordBits = (stored.width() - mark.width()) / top.lanes.count();
    Relay relay =
        new Relay(m, pipeline, scale, last, Relay.stops(lane.round.latency(), conversion.beats()));
    top.inEachStage = relay::moveOn;
    Signal approaches =
        top.round(
            lane.round,
            (unit, index) ->
                unit.connect(WORD, stored.slice(index * wordBits, wordBits))
                    .connect(DIVISOR, pipeline.now(divisor))
                    .connect(IS_NAN, pipeline.now(isNan)),
            mark,
            "element");
    ScaleFormat format = conversion.scaling().orElseThrow().format();
    m.comment("The group's scale, the same in each of its beats.\n" + Ports.layout(format));
    pipeline.output(Ports.SCALE, relay.value().extend(format.bits()));
    m.comment("High in a " + (conversion.packets() ? "packet" : "group") + "'s last beat.");
    pipeline.output("out_last", conversion.packets() ? mark : last);
    return approaches;
  }

  /** Each beat's word from the entropy port, of which so many may wait until they are read. */
  private Signal kept(Signal word, int unread, Signal read) {
    RingBuffer kept =
        new RingBuffer(
            m, "entropies", "Each beat's random bits, until it is rounded.", word.width(), unread);
    kept.write(top.intake.enters(), top.intake.entropy(m, word));
    return kept.read(read);
  }
}
