package org.dithergen.blocks.signal;

import static org.dithergen.hdl.Signal.concat;

import org.dithergen.blocks.common.Wording;
import org.dithergen.blocks.numeric.RoundingLane;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.FrameRate;

/** The module that rounds one colour of a pixel, given the pixel's threshold. */
public final class FrcLane {
  /** A longer threshold cannot be summed and used within a cycle of 1080p60 on iCE40. */
  private static final int MOST_BITS_IN_ONE_STAGE = 4;

  private FrcLane() {}

  /** It reads the threshold with the sample. */
  public static Module of(FrameRate control) {
    int bits = control.thresholdBits();
    ModuleBuilder m = new ModuleBuilder("round");
    Pipeline pipeline = m.pipeline();
    Signal x = m.comment("The sample. Unsigned.").input(RoundingLane.SAMPLE, control.width());
    Signal threshold = m.comment("Unsigned, all bits behind the point.").input("threshold", bits);
    Signal level = x;
    if (control.fullScale()) {
      m.comment(
          "x * (2^%s - 1) / (2^%s - 1), with %s bits behind the point."
              .formatted(control.bits(), control.width(), bits));
      level = m.wire("level", concat(x, x.msb()).subtract(x.high(bits).extend(x.width() + 1)));
    }
    if (control.fullScale() || bits > MOST_BITS_IN_ONE_STAGE) {
      pipeline.cut();
    }
    Signal whole = m.wire("whole", level.high(control.bits()));
    Signal up = m.wire("up", m.wire("trial", level.low(bits).addGrowing(threshold)).msb());
    // A level that has been scaled has no fraction at white.
    Signal rises =
        control.fullScale()
            ? up
            : m.comment("White cannot rise.").wire("rises", up.and(whole.all().not()));
    pipeline.cut();
    m.comment("The result. Unsigned.")
        .output(RoundingLane.RESULT, whole.add(rises.extend(control.bits())));
    return m.describe(
            "Rounds up if the fraction plus the threshold carries.\nThe result comes "
                + Wording.count(pipeline.end(), "enabled cycle")
                + " after the sample.")
        .build();
  }
}
