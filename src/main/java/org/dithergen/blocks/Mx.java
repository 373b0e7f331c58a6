package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.concat;

import java.util.List;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Delays;
import org.dithergen.blocks.common.LaneNames;
import org.dithergen.blocks.floating.Aligned;
import org.dithergen.blocks.floating.FloatPipeline;
import org.dithergen.blocks.floating.FloatPorts;
import org.dithergen.blocks.floating.GroupScale;
import org.dithergen.blocks.floating.MxLane;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.RingBuffer;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.Precision;

/**
 * Floating-point samples in (in_valid, in_ready, x), and out OCP Microscaling blocks (out_valid,
 * out_ready, result, scale, out_last), both a beat a cycle. Every 32 samples from the reset on make
 * a block, and each of its beats carries its scale. With several lanes, a beat has the ports x0,
 * x1, ... and result0, result1, ...
 */
public final class Mx extends BlockBuilder {
  private final MxSpec spec;

  /** Describes a maker of MX blocks. */
  public Mx(MxSpec spec) {
    this.spec = spec;
  }

  @Override
  Blueprint elaborate() {
    ModuleBuilder m = new ModuleBuilder("mx").describe(description());
    FloatPipeline pipeline = new FloatPipeline(m, spec.elements(), spec.plan());
    LaneNames lanes = pipeline.lanes;
    Signal enable = pipeline.enable;
    MxLane lane = new MxLane(spec);
    int beatBits = Precision.indexBits(spec.beats());

    m.section("Measure each sample");
    List<MxLane.Measured> measured =
        lanes.each(i -> lane.measure(m, lanes.of("measure", i), enable, pipeline.samples.get(i)));
    Signal present =
        Delays.flag(m, "measuring", pipeline.in.valid(), lane.measuringDepth(), enable);

    m.section("Keep a block until its scale is known");
    int wordBits = measured.get(0).word().width();
    int waiting = spec.beats() - 1 + GroupScale.depth(lanes.count());
    RingBuffer samples =
        new RingBuffer(
            m,
            "samples",
            "The beats that wait, with the first lane lowest.",
            wordBits * lanes.count(),
            waiting);
    samples.write(
        present.and(enable), concat(lanes.each(i -> measured.get(lanes.count() - 1 - i).word())));
    GroupScale found =
        GroupScale.of(
            m,
            measured.stream().map(MxLane.Measured::asked).toList(),
            present,
            m.wire("writes_last", samples.writeAddress().low(beatBits).all()),
            enable);

    m.section("Read it out in one run, which ends before the next block can be complete");
    Signal beat = samples.readAddress().low(beatBits);
    Signal reading = m.wire("reading", found.complete().or(beat.any()));
    Signal words = samples.read(reading.and(enable));
    Signal starts = m.wire("run_starts", found.complete().and(enable));
    Signal scale = m.register("block_scale", MxSpec.SCALE_BITS).nextWhen(starts, found.code());
    Signal invalid =
        m.comment("The scale is NaN.").register("invalid", 1).nextWhen(starts, found.code().all());
    Signal level = lane.reference(m, found.code());
    Signal reference = m.register("reference_level", level.width()).nextWhen(starts, level);

    m.section("Scale each sample");
    List<Aligned> aligned =
        lanes.each(
            i ->
                lane.scale(
                    m,
                    lanes.of("apply_scale", i),
                    enable,
                    words.slice(i * wordBits, wordBits),
                    reference,
                    invalid));
    Signal nearlyAligned = Delays.flag(m, "scaling", reading, MxLane.SCALING_DEPTH, enable);
    pipeline.round(
        aligned, m.register("aligned", 1).resetTo(0).nextWhen(enable, nearlyAligned), "element");

    int afterReading = MxLane.SCALING_DEPTH + pipeline.depth();
    pipeline.show(
        "scale",
        "The block's scale, the same in each of its beats.\nE8M0: 2^(scale - 127), or NaN for 255.",
        Delays.data(m, "scale", scale, afterReading - 1, enable));
    pipeline.show(
        "out_last",
        "High in a block's last beat.",
        beatBits == 0
            ? m.constant(1, 1)
            : Delays.data(m, "last", beat.all(), afterReading, enable));

    int untilRead = lane.measuringDepth() + waiting;
    List<Blueprint.Draw> draws =
        pipeline.random.finish(
            word -> {
              RingBuffer kept =
                  new RingBuffer(
                      m,
                      "entropies",
                      "Each beat's random bits, until it is rounded.",
                      word.width(),
                      untilRead + MxLane.SCALING_DEPTH);
              kept.write(pipeline.in.fire(), word);
              return kept.read(nearlyAligned.and(enable));
            });
    return new Blueprint(m.build(), untilRead + 1 + afterReading, spec.beats(), draws);
  }

  private String description() {
    return "Rounds %s to OCP Microscaling blocks: 32 elements of %s, and a scale. "
            .formatted(spec.elements().from(), spec.elements().to())
        + switch (spec.rule()) {
          case OCP ->
              "The scale puts the largest sample in the top binade, where it may be clipped.\n";
          case NO_CLIP -> "The scale is the least that clips no sample.\n";
        }
        + FloatPorts.scheme(spec.plan());
  }
}
