package org.dithergen.blocks.numeric;

import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Pipeline;
import org.dithergen.hdl.Signal;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;

/** What a block does about one format of scale: measure samples, choose a scale, and divide. */
interface ScaleLogic {
  /**
   * A sample, measured.
   *
   * @param sample normalised, and with the bits that can matter
   * @param need a number that grows with the sample's size. A group's greatest decides its scale
   */
  record Measured(Unrounded sample, Signal need) {}

  /**
   * A group's scale, so many enabled cycles after its greatest need.
   *
   * @param code all ones for NaN
   * @param divisor the scale in the form that the lanes take
   */
  record Chosen(Signal code, Signal divisor, int latency) {}

  static ScaleLogic of(Conversion conversion) {
    Scaling scaling = conversion.scaling().orElseThrow();
    Window window = RoundingLane.window(conversion);
    return switch (scaling.format()) {
      case E8M0 -> new PowerScale(scaling.rule(), conversion.to().format(), window);
      case E4M3 -> new FloatScale(scaling.rule(), (FloatFormat) conversion.to().format(), window);
    };
  }

  /** What a need is, for the comment on its port. */
  String describeNeed();

  Measured measure(ModuleBuilder m, Pipeline pipeline, Unrounded x);

  /** Given a group's greatest need, and a sample as it was measured in another module. */
  Chosen choose(ModuleBuilder m, Signal greatest, Unrounded like, Signal enable);

  /** Adds the input {@link ScaledStream#DIVISOR}, and divides a measured sample by that. */
  Unrounded divide(ModuleBuilder m, Pipeline pipeline, Unrounded sample);
}
