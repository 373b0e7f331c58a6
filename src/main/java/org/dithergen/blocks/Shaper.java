package org.dithergen.blocks;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Optional;
import org.dithergen.Internal;
import org.dithergen.blocks.common.Bits;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Constants;
import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.numeric.Ports;
import org.dithergen.blocks.numeric.RoundingLane;
import org.dithergen.blocks.numeric.RoundingStream;
import org.dithergen.blocks.random.Randomness;
import org.dithergen.blocks.signal.ChannelStore;
import org.dithergen.blocks.signal.Feedback;
import org.dithergen.blocks.signal.ShaperLane;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.hdl.Wire;
import org.dithergen.number.Flag;
import org.dithergen.random.Generator;
import org.dithergen.random.Seeding;
import org.dithergen.signal.Dither;
import org.dithergen.signal.Shaping;
import org.dithergen.spec.FixedFormat;

/**
 * Dithers and rounds sound, and moves the noise to where a filter wants it. It has a rounder's
 * ports.
 */
@Internal
public final class Shaper extends BlockBuilder {
  private final Shaping shaping;

  /** Describes a shaper. */
  public Shaper(Shaping shaping) {
    this.shaping = shaping;
  }

  @Override
  Blueprint elaborate(Seeding seeding) {
    ModuleBuilder m = new ModuleBuilder("shaper").describe(description());
    Receiver in = m.receiver("in");
    m.comment(
        "The sample. "
            + Ports.layout(FixedFormat.of(shaping.width(), true, shaping.fractionBits()), "x"));
    Signal x = in.data("x", Shape.signed(shaping.width()));
    Optional<Wire> idle =
        shaping.sharesMultiplier() ? Optional.of(m.wire("feedback_is_ready", 1)) : Optional.empty();
    Signal open = idle.isPresent() ? idle.get() : m.constant(1, 1);
    Pipeline pipeline =
        m.pipeline(in.valid().and(open), enable -> in.ready(enable.and(open)), m.sender("out"));
    Signal accept = m.wire("accept", pipeline.advance());
    Randomness random =
        new Randomness(m, shaping.entropy(), shaping.seed(), shaping.lfsrBits(), seeding);
    Signal restart = random.loading();
    ChannelStore store = new ChannelStore(m, shaping.channels(), accept, restart);

    String rounding = "Round, and hand the result over";
    m.section("Silence").section("Weigh the channel's last remainders").section(rounding);
    Instance lane =
        m.instance(RoundingStream.LANE, ShaperLane.of(shaping))
            .connect(Pipeline.ENABLE, pipeline.enable())
            .connect(RoundingLane.SAMPLE, x);
    if (shaping.dither() != Dither.NONE) {
      dither(m, lane, random.stream("sample", Generator.Rate.PULSE, 0, accept, 0, 1), store);
    }
    if (shaping.mutes()) {
      m.section("Silence");
      lane.connect("muted", muted(m, x, store));
    }
    if (shaping.taps().count() > 0) {
      m.section("Weigh the channel's last remainders");
      Signal remainder = pipeline.now(lane.output("remainder"));
      Signal feedback =
          idle.isPresent()
              ? Feedback.shared(m, shaping, remainder, accept, restart, idle.get())
              : Feedback.parallel(m, shaping, store, remainder);
      lane.connect("feedback", feedback.low(ShaperLane.feedbackShape(shaping).width()).asSigned());
    }

    m.section(rounding);
    pipeline.skip(1);
    m.comment(
        "The rounded sample. " + Ports.layout(FixedFormat.of(shaping.bits(), true, 0), "result"));
    pipeline.output("result", pipeline.now(lane.output(RoundingLane.RESULT)));
    if (shaping.flagged()) {
      m.comment(Ports.meaning(Flag.SATURATED));
      pipeline.output(Flag.SATURATED.port(), pipeline.now(lane.output(Flag.SATURATED.port())));
    }
    int latency = pipeline.end();
    List<Blueprint.Draw> draws = random.finish();
    return new Blueprint(m.build(), latency, Feedback.interval(shaping), draws);
  }

  private String description() {
    return "Rounds sound from %s bits to %s, saturating, with %s and %s."
            .formatted(
                shaping.width(),
                shaping.bits(),
                switch (shaping.dither()) {
                  case TPDF -> "triangular dither";
                  case HIGHPASS -> "high-pass triangular dither";
                  case NONE -> "no dither";
                },
                shaping.taps().count() == 0
                    ? "no noise shaping"
                    : "noise shaping by " + Wording.count(shaping.taps().count(), "tap"))
        + (shaping.channels() == 1
            ? ""
            : "\nBeat i from the reset on belongs to channel i mod " + shaping.channels() + ".");
  }

  private void dither(ModuleBuilder m, Instance lane, Randomness.Tap draw, ChannelStore store) {
    int bits = shaping.workingBits();
    Signal first = draw.take("first", bits);
    Signal second;
    if (shaping.dither() == Dither.TPDF) {
      second = draw.take("second", bits);
    } else {

      Signal centred =
          m.comment("Less a half, so that a channel starts from the middle.")
              .wire("centred", Bits.topInverted(first));
      Signal last = store.earlier("last_centred", centred);
      second =
          m.comment("The channel's last draw, inverted.")
              .wire("second", Signal.concat(last.msb(), last.low(bits - 1).not()));
    }
    lane.connect("first", first)
        .connect("second", second)
        .connect("centring", draw.take("centring", 1));
  }

  private static Signal muted(ModuleBuilder m, Signal x, ChannelStore store) {
    Wire next =
        m.comment("How many more zeros the channel may have before it is muted.")
            .wire("next_grace", Shape.bitsFor(Shaping.SILENCE - 1L));
    Signal grace = store.earlier("grace", next);
    Signal zero = m.wire("is_zero", x.eq(0));
    Signal muted = m.wire("muted", zero.and(grace.eq(0)));
    next.drive(
        mux(
            zero,
            mux(muted, 0, grace.subtract(1)),
            Constants.named(m, "full_grace", "", grace, Shaping.SILENCE - 1L)));
    return muted;
  }
}
