package org.dithergen.model;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.dithergen.Internal;
import org.dithergen.number.Exact;
import org.dithergen.number.Flag;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.Limits;

/**
 * The reference for every block that rounds, from a reset on: decode, compute, scale, round,
 * encode. It is exact, and written to be read. {@link FloatKernel} and {@link FixedKernel} are
 * quicker ways to the same results.
 */
@Internal
public final class ConversionModel {
  /** Under a scale of 0 a sample lies so many binades down, where no scheme rounds it up. */
  private static final int FAR = 1000;

  private final Conversion conversion;
  private final RandomSupply supply;
  private final RoundingRules schemes;
  private final DrawSchedule schedule;

  /** The results for a beat, or for a scale group with the code of its scale. */
  // It is passed on and never compared, and boxing each code would slow every check.
  @SuppressWarnings("ArrayRecordComponent")
  public record Results(long[] codes, List<Set<Flag>> flags, int scale) {}

  /** With the hardware's own generators. */
  public ConversionModel(Conversion conversion) {
    this(conversion, RandomSupply.seeded(conversion.plan().seed(), conversion.plan().lfsrBits()));
  }

  /** With other random bits. */
  public ConversionModel(Conversion conversion, RandomSupply supply) {
    this.conversion = conversion;
    this.supply = supply;
    schemes = new RoundingRules(conversion.decision());
    schedule = new DrawSchedule(conversion.plan(), supply);
  }

  /** Given the codes of the next beat's operands, or those of a scale group, beat by beat. */
  public Results convert(long... samples) {
    return convert(samples, 0);
  }

  /** The same where some beats end a pass over the channels: bit b of the marks is for beat b. */
  public Results convert(long[] codes, long marks) {
    List<Sample> samples = Sample.ofCodes(conversion.arithmetic(), codes);
    Limits.count(
        conversion.scaling().isEmpty() ? "samples in a beat" : "samples in a scale group",
        samples.size(),
        conversion.size());
    if (conversion.scaling().isEmpty()) {
      return encode(round(samples, marks), 0);
    }
    Scaling scaling = conversion.scaling().get();
    if (!samples.stream().map(Sample::value).allMatch(Exact::isFinite)) {
      return encode(
          round(Collections.nCopies(samples.size(), new Sample(Exact.ZERO)), marks).stream()
              .map(zero -> new Rounded(zero.value(), Set.of(Flag.INVALID, Flag.SATURATED)))
              .toList(),
          scaling.format().nan());
    }
    int code =
        Scales.code(
            scaling,
            Exact.of(conversion.to().format().largest()),
            samples.stream().map(x -> x.value().abs()).max(Exact::compare).orElseThrow());
    Exact scale = Codes.decode(scaling.format(), code);
    UnaryOperator<Exact> element = x -> scale.isZero() ? x.scaled(-FAR) : x.over(scale);
    return encode(
        round(samples.stream().map(x -> new Sample(element.apply(x.value()))).toList(), marks),
        code);
  }

  private List<Rounded> round(List<Sample> samples, long marks) {
    List<Rounded> results = new ArrayList<>(samples.size());
    long[] words = new long[samples.size()];
    int lanes = conversion.plan().lanes();
    for (int beat = 0; beat < conversion.beats(); beat++) {
      supply.atBeat(beat);
      schedule.deal(
          beat * lanes,
          (beat + 1) * lanes,
          conversion.plan().marked() && (marks >> beat & 1) == 1,
          words,
          (from, to, place, group) -> {
            for (int i = from; i < to; i++) {
              results.add(
                  Rounded.of(
                      samples.get(i),
                      conversion.to(),
                      conversion.decision().scheme(),
                      schemes.at(place + i - from, group, words[i])));
            }
          });
    }
    return results;
  }

  private Results encode(List<Rounded> rounded, int scale) {
    long[] codes = new long[rounded.size()];
    List<Set<Flag>> flags = new ArrayList<>(codes.length);
    for (int i = 0; i < codes.length; i++) {
      codes[i] = Codes.encode(conversion.to().format(), rounded.get(i).value());
      flags.add(rounded.get(i).flags());
    }
    return new Results(codes, flags, scale);
  }

  /**
   * The chance that a sample is rounded up, wherever it is in its draw group, given its floor and
   * fraction in steps.
   */
  double chanceOfUp(BigInteger floor, Exact fraction) {
    return conversion.decision().scheme().isRandom()
        ? Math.scalb((double) schemes.cut(fraction), -conversion.decision().randomBits())
        : schemes
                .at(0, new DrawGroup(0, 0, new Nesting(conversion.decision())), 0)
                .isUp(floor, fraction)
            ? 1
            : 0;
  }
}
