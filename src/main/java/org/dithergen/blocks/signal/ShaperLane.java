package org.dithergen.blocks.signal;

import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import org.dithergen.blocks.numeric.Ports;
import org.dithergen.blocks.numeric.RoundingLane;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Flag;
import org.dithergen.signal.Dither;
import org.dithergen.signal.Shaping;
import org.dithergen.spec.FixedFormat;

/** The module that dithers and rounds a sample with its feedback, and says what remains. */
public final class ShaperLane {
  private ShaperLane() {}

  /** Its remainder comes in the sample's cycle, and its result an enabled cycle later. */
  public static Module of(Shaping shaping) {
    int bits = shaping.workingBits();
    String format = "Two's complement, with " + bits + " bits behind the point.";
    ModuleBuilder m =
        new ModuleBuilder("round")
            .describe(
                "Rounds a sample to nearest, after adding any feedback and dither.\nThe result comes 1 enabled cycle after the sample.");
    Pipeline pipeline = m.pipeline();
    m.comment(
        "The sample. "
            + Ports.layout(
                FixedFormat.of(shaping.width(), true, shaping.fractionBits()),
                RoundingLane.SAMPLE));
    Signal x = m.input(RoundingLane.SAMPLE, Shape.signed(shaping.width()));
    // Room for the fraction, the feedback and the dither, and for the remainder's bits.
    int room = Feedback.holding(shaping.mostFeedback() + (3L << bits)).width();
    Signal wanted =
        concat(x.low(shaping.fractionBits()), m.constant(bits - shaping.fractionBits(), 0))
            .extend(room)
            .asSigned();
    if (shaping.taps().count() > 0) {
      m.comment("What earlier samples have left to make up for. " + format);
      wanted = wanted.add(m.input("feedback", feedbackShape(shaping)).extend(room));
    }
    wanted = m.comment("All but the sample's whole part.").wire("wanted", wanted);
    Signal dithered = m.wire("dithered", wanted.add(dither(m, shaping, room)));
    Signal muted =
        m.comment("Makes the result and the remainder 0.")
            .input("muted", shaping.mutes() ? 1 : 0)
            .any();
    Signal steps =
        m.comment("What the sample's whole part gains.")
            .wire("steps", dithered.high(room - bits).asSigned());
    if (shaping.taps().count() > 0) {
      int above = Feedback.remainderShape(shaping).width() - bits;
      Signal remainder =
          concat(wanted.slice(bits, above).subtract(steps.low(above)), wanted.low(bits));
      m.comment("The wanted value less the rounded one, before any saturation. " + format)
          .output("remainder", mux(muted, 0, remainder.asSigned()));
    }
    Signal gain = m.wire("gain", mux(muted, 0, steps));
    Signal whole = m.wire("whole", x.high(shaping.bits()).asSigned());
    pipeline.cut();

    int wide = Math.max(whole.width(), gain.width());
    Signal sum = m.wire("sum", whole.extend(wide).addGrowing(gain.extend(wide)));
    Signal above = sum.high(sum.width() - shaping.bits() + 1);
    m.comment("The sum does not fit " + shaping.bits() + " bits of two's complement.");
    Signal saturated = m.wire("outside", above.any().and(above.all().not()));
    Signal end = concat(sum.msb(), sum.msb().not().repeat(shaping.bits() - 1));
    m.comment("The result. Two's complement.")
        .output(RoundingLane.RESULT, mux(saturated, end, sum.low(shaping.bits())).asSigned());
    m.comment(Ports.meaning(Flag.SATURATED))
        .output(Flag.SATURATED.port(), saturated.low(shaping.flagged() ? 1 : 0));
    return m.build();
  }

  /** Of the input that takes the feedback. */
  public static Shape feedbackShape(Shaping shaping) {
    return Feedback.holding(shaping.mostFeedback());
  }

  /** With the half step that makes dropping the fraction round to nearest. */
  private static Signal dither(ModuleBuilder m, Shaping shaping, int room) {
    int bits = shaping.workingBits();
    Signal half =
        m.wire("HALF_STEP", m.constant(Shape.signed(room), BigInteger.valueOf((1L << bits) / 2)));
    if (shaping.dither() == Dither.NONE) {
      return half;
    }
    Signal first = m.comment("Uniform, all bits behind the point.").input("first", bits);
    Signal second = m.comment("The same.").input("second", bits);
    Signal centring = m.comment("A uniform bit, which makes the mean exact.").input("centring", 1);
    Signal sum = m.wire("triangular", first.addGrowing(second).add(centring.extend(bits + 1)));
    return m.wire("dither_and_half", sum.extend(room).asSigned().subtract(half));
  }
}
