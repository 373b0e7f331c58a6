package org.dithergen.blocks;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Signal;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Precision;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/**
 * The complete averager: operands in (in_valid, in_ready, x, y), and out the number of ones in a
 * MUX between their unary frames (out_valid, out_ready, result), which stands for (x + y) / 2.
 */
public final class Averager extends BlockBuilder {
  private final StreamSpec spec;
  private final Polarity polarity;

  /** Describes an averager of unsigned operands. */
  public Averager(StreamSpec spec) {
    this(spec, Polarity.UNIPOLAR);
  }

  /** Describes an averager. */
  public Averager(StreamSpec spec, Polarity polarity) {
    this.spec = spec;
    this.polarity = polarity;
  }

  @Override
  Blueprint elaborate() {
    ModuleBuilder m =
        new ModuleBuilder("averager")
            .describe(
                "Averages x and y: result counts the ones in a frame that takes half its pulses from each.\n"
                    + Encoders.numbers(spec, polarity));
    Receiver in = m.receiver("in");
    Signal xCode = Encoders.operandPort(in, "x", spec.width(), polarity);
    Signal yCode = Encoders.operandPort(in, "y", spec.width(), polarity);
    Pipeline pipeline = ResultQueue.pipeline(m, spec, in, 1);
    Pipeline.Operand x = pipeline.operand("x", xCode, spec);
    Pipeline.Operand y = pipeline.operand("y", yCode, spec);
    Stage stage = pipeline.stage(0);
    Signal xPulse;
    Signal yPulse;
    if (spec.scheme() == Scheme.SYSTEMATIC) {
      Signal offset =
          stage.perFrame().take("offset", Precision.fractionBits(spec.width(), spec.length()));
      // Opposite offsets make the two rounding errors cancel as far as they can.
      xPulse = Encoders.rounded(stage, "x", spec, x.at(0), offset);
      yPulse = Encoders.rounded(stage, "y", spec, y.at(0), offset.not());
    } else {
      xPulse = Encoders.unary(pipeline, 0, "x", x);
      yPulse = Encoders.unary(pipeline, 0, "y", y);
    }
    Signal average = MuxAverager.average(stage, spec.scheme(), xPulse, yPulse);
    return ResultQueue.count(pipeline, in, stage.registered("mixed", average));
  }
}
