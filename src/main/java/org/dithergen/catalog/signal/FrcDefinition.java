package org.dithergen.catalog.signal;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dithergen.blocks.Frc;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Medium;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.PipelineInvariants;
import org.dithergen.catalog.rounding.RoundingNotes;
import org.dithergen.hdl.Signal;
import org.dithergen.signal.FrameRate;
import org.dithergen.signal.Mask;

/** Pixels rounded to fewer bits, so that each keeps its mean over a few frames. */
public final class FrcDefinition implements Definition {
  public static final Parameter<Mask> MASK =
      Parameter.choice("mask", Mask.class, true, "the pattern of thresholds across a picture.");

  private static final Parameter<Boolean> FULL_SCALE =
      Parameter.flag(
          "full-scale",
          "Scale so that only white gives white, and no two codes look the same. It takes twice the frames.");

  /** The width that a block has unless it is told otherwise. */
  public static final int USUAL_WIDTH = 10;

  @Override
  public String name() {
    return "frc";
  }

  @Override
  public String summary() {
    return "pixels to fewer bits, for displays";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return List.of(
        Parameters.WIDTH,
        Parameters.BITS,
        Parameters.LANES,
        MASK,
        FULL_SCALE,
        Parameters.SEED,
        Parameters.LFSR_BITS,
        Parameters.RESEED);
  }

  /** It is proved at any size. */
  @Override
  public Settings proofSizes(Settings given) {
    return given;
  }

  @Override
  public Optional<Medium> medium() {
    return Optional.of(Medium.PICTURES);
  }

  @Override
  public Contract define(Choices choices) {
    int width = choices.get(Parameters.WIDTH, USUAL_WIDTH);
    int bits = choices.get(Parameters.BITS, Math.max(1, Math.min(8, width - 2)));
    int colours = choices.get(Parameters.LANES, 3);
    Mask mask = choices.get(MASK, Mask.BAYER);
    boolean fullScale = choices.get(FULL_SCALE, false);
    RandomBits random = choices.generators();
    FrameRate control =
        new FrameRate(width, bits, colours, mask, fullScale, random.seed(), random.lfsrBits());
    Frc hardware = new Frc(control);
    return Contract.of(hardware, new PixelCalculation(control))
        .bounds(
            new Bounds(
                "result steps", fullScale ? 1.0 / control.period() : 0, OptionalDouble.of(1)))
        .claim(Optional.of(claim(control)))
        .invariants(Optional.of(ghost -> PipelineInvariants.state(ghost, hardware.build())))
        .biasObstacle(
            Optional.of(
                "frc has no entropy port to enumerate; drop --bias, since run frc gives each pixel's exact mean"))
        .notes(notes(control))
        .build();
  }

  private static Claim claim(FrameRate control) {
    long white = (1L << control.bits()) - 1;
    long step =
        control.fullScale()
            ? (1L << control.width()) - 1
            : 1L << (control.width() - control.bits());
    return Claim.inEveryLane(
        control.fullScale()
            ? "the result is one of the integers beside the scaled sample"
            : "the result is one of the integers beside the sample, or saturates",
        (x, result) -> {
          Signal exact = control.fullScale() ? timesOnes(x, control.bits()) : Claim.wide(x);
          Signal shown =
              control.fullScale()
                  ? timesOnes(result, control.width())
                  : Claim.wide(result).multiplyWrapping(step);
          Signal error = shown.subtract(mux(exact.gt(white * step), white * step, exact));
          return error.lt(step).and(error.gt(-step));
        });
  }

  /** Times 2^bits - 1, which as a product would take a prover minutes. */
  private static Signal timesOnes(Signal value, int bits) {
    return Claim.wide(value).shiftLeft(bits).subtract(Claim.wide(value));
  }

  private static String notes(FrameRate control) {
    return RoundingNotes.page(
        List.of(
            "In any %s frames in a row, a pixel that stays the same meets each threshold once. So its mean over them is exact. The block needs no picture size: `in_last` ends a line, and after a lost pixel the next `in_first` brings it back in step."
                .formatted(control.period()),
            control.fullScale()
                ? "The mean is that of the sample as scaled. That lies within 1/%s step of x·(2^%s - 1)/(2^%s - 1), and rises with every code."
                    .formatted(control.period(), control.bits(), control.width())
                : "The top %s codes all give white. `--full-scale` keeps them apart."
                    .formatted(control.period()),
            "The bias bound is over the one draw that a seed makes. The colours of a pixel share its threshold, so grey stays grey."));
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(
        Parameters.WIDTH,
        "Bits of a colour that comes in, 2..16.",
        Parameters.BITS,
        "Bits of the panel, W - 8 to W - 1. Default: 8, or W - 2 if that is less.",
        Parameters.LANES,
        "The colours of a pixel, 1..256.",
        Parameters.USER_BITS,
        "With --interface axis: bits of tuser, up to 256. Bit 0 starts a frame. Default: 1.");
  }
}
