package org.dithergen.catalog.signal;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.blocks.Shaper;
import org.dithergen.catalog.contract.Channels;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.Medium;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.RoundingNotes;
import org.dithergen.data.Decimal;
import org.dithergen.signal.Dither;
import org.dithergen.signal.Hearing;
import org.dithergen.signal.Shaping;
import org.dithergen.signal.Taps;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.dithergen.text.Spelling;

/** Sound rounded to fewer bits, with noise that is steady and lies where it does least harm. */
public final class ShaperDefinition implements Definition {
  public static final Parameter<NoiseShape> SHAPING =
      new Parameter<>(
          "shaping",
          Parameter.Kind.VALUE,
          "ORDER",
          "0..4 gives the noise the response (1 - 1/z)^ORDER; hearing fits a filter to the threshold of hearing at --rate.",
          NoiseShape::parse,
          NoiseShape::spelling,
          shape -> shape == NoiseShape.HEARING ? shape.spelling() : "order" + shape.spelling());

  public static final Parameter<Integer> RATE =
      Parameter.whole("rate", "HZ", "hz", "The sample rate, 32000..192000, for --shaping hearing.");

  private static final Parameter<Dither> DITHER =
      Parameter.choice(
          "dither",
          Dither.class,
          true,
          "the sum of two uniform numbers, the difference of one from the last, or nothing.");

  private static final Parameter<double[][]> TAPS =
      Parameter.table(
          "taps",
          Parameter.Kind.NUMBERS,
          "A file of up to 32 weights h1, h2, ... in place of --shaping; the noise gets the response 1 - h1/z - h2/z^2 - ....");

  private static final Parameter<Boolean> MUTE_SILENCE =
      Parameter.flag(
          "mute-silence", "A channel gives 0, and no dither, from its 64th zero in a row on.");

  @Override
  public String name() {
    return "shaper";
  }

  @Override
  public String summary() {
    return "sound to fewer bits, with noise shaping";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return Parameters.withRandomBits(
        Parameters.WIDTH,
        Parameters.BITS,
        DITHER,
        SHAPING,
        RATE,
        TAPS,
        Parameters.CHANNELS,
        MUTE_SILENCE,
        Parameters.FLAGS);
  }

  /** It is proved at any size. */
  @Override
  public Settings proofSizes(Settings given) {
    return given;
  }

  @Override
  public Optional<Medium> medium() {
    return Optional.of(Medium.SOUND);
  }

  @Override
  public Contract define(Choices choices) {
    int width = choices.get(Parameters.WIDTH, 24);
    int bits = choices.get(Parameters.BITS, width > 16 ? 16 : (width + 1) / 2);
    Dither dither = choices.get(DITHER, Dither.TPDF);
    Taps taps = taps(choices);
    int channels =
        choices
            .get(Parameters.CHANNELS, Channels.ONE)
            .count()
            .orElseThrow(
                () ->
                    new SpecException(
                        "a shaper keeps words for each channel; give --channels a number"));
    boolean mutes = choices.get(MUTE_SILENCE, false);
    boolean flagged = choices.get(Parameters.FLAGS, false);
    RandomBits random = choices.randomBits();
    Shaping shaping =
        new Shaping(
            width,
            bits,
            dither,
            taps,
            channels,
            mutes,
            flagged,
            random.seed(),
            random.entropy(),
            random.lfsrBits());
    if (shaping.fractionBits() == 0) {
      choices.idle("no bits are rounded away", DITHER, SHAPING, RATE, TAPS, MUTE_SILENCE);
    }
    if (shaping.taps().count() == 0 && shaping.dither() != Dither.HIGHPASS && !shaping.mutes()) {
      choices.idle("each sample is rounded by itself, with dither of its own", Parameters.CHANNELS);
    }
    Shaper hardware = new Shaper(shaping);
    return Contract.of(hardware, new SoundCalculation(shaping))
        .bounds(ShaperClaims.bounds(shaping))
        .claim(Optional.of(ShaperClaims.claim(shaping)))
        .invariants(Optional.of(ghost -> ShaperClaims.invariants(ghost, shaping, hardware.build())))
        .biasObstacle(
            Optional.of(
                "a shaper's mean error depends on earlier samples, and on saturation; drop --bias, or measure it with characterize shaper"))
        .notes(notes(shaping))
        .build();
  }

  private static Taps taps(Choices choices) {
    if (choices.peek(TAPS).isPresent()) {
      if (choices.peek(SHAPING).isPresent()) {
        throw new SpecException("--taps and --shaping each give the filter; drop one of them");
      }
      rate(choices, "the taps are given");
      return given(choices.require(TAPS, "FILE"));
    }
    NoiseShape shape = choices.get(SHAPING, NoiseShape.FLAT);
    if (shape != NoiseShape.HEARING) {
      rate(choices, "only --shaping hearing depends on it");
      return Taps.ofOrder(shape.order());
    }
    return Hearing.fit(choices.require(RATE, "HZ, such as 48000, for --shaping hearing"));
  }

  private static void rate(Choices choices, String whyIdle) {
    choices.peek(RATE).ifPresent(rate -> Limits.require("rate", rate, 1, Integer.MAX_VALUE));
    choices.idle(whyIdle, RATE);
  }

  private static Taps given(double[][] table) {
    double[] weights = Parameter.vector("the taps", table);
    Limits.require("the number of taps", weights.length, 1, Taps.MOST);
    if (!Arrays.stream(weights).allMatch(weight -> Math.abs(weight) <= Taps.LARGEST)) {
      throw new SpecException(
          "a tap must lie within %s of 0; give the weights themselves, and not as scaled integers"
              .formatted(Taps.LARGEST));
    }
    Taps taps = Taps.nearest(weights, Taps.FINEST_BITS);
    if (taps.count() == 0 && Arrays.stream(weights).anyMatch(weight -> weight != 0)) {
      throw new SpecException(
          "every tap rounds to 0 at "
              + Taps.FINEST_BITS
              + " bits behind the point; give larger ones, or drop --taps");
    }
    return taps;
  }

  private static String notes(Shaping shaping) {
    Taps taps = shaping.taps();
    String dither =
        switch (shaping.dither()) {
          case TPDF ->
              "Where nothing saturates, the error has the mean 0 and the variance %s steps², whatever the signal."
                  .formatted(Spelling.number(taps.gain() / 4, 3));
          case HIGHPASS ->
              taps.count() == 0
                  ? "Where nothing saturates, the error has the mean 0 and the variance 0.25 steps². Its spectrum depends a little on the signal."
                  : "High-pass dither is shaped again by the filter, and its noise power is then not certain to be steady. That of `--dither tpdf` is.";
          case NONE ->
              shaping.fractionBits() == 0
                  ? ""
                  : "**Hazard:** with no dither, the error follows the signal, and quiet or constant input gives tones.";
        };
    return RoundingNotes.page(
        List.of(
            dither,
            taps.count() == 0
                ? ""
                : "The noise has the response 1 - h1/z - h2/z² - ..., with the taps %s. Errors are taken before saturation, so clipping winds nothing up."
                    .formatted(
                        Arrays.stream(taps.weights()).mapToObj(Decimal::of).collect(joining(", "))),
            shaping.mutes()
                ? "A channel gives 0 from its %sth zero in a row on, and from the reset until its first other sample."
                    .formatted(Shaping.SILENCE)
                : "",
            "The bias bound holds for samples that lie further than the worst error from both ends of the range."));
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(
        Parameters.WIDTH,
        "Bits of a sample, 1..32.",
        Parameters.BITS,
        "Bits of a result, 1..W. Default: 16, or W/2 up to W = 16.",
        Parameters.CHANNELS,
        "Interleaved channels, 1..65536.");
  }
}
