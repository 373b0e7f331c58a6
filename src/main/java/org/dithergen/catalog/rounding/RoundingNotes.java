package org.dithergen.catalog.rounding;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.RoundingPlan;
import org.dithergen.spec.Entropy;

/** What a datasheet says of a rounding scheme: what it promises, and where it loses. */
public final class RoundingNotes {
  /** Below this, the worst tone does no more harm than stochastic rounding. */
  private static final int SHORTEST_HAZARD = 32;

  private RoundingNotes() {}

  /** On the draw groups, the channels and the scheme; some may be empty. */
  public static List<String> ofPlan(RoundingPlan plan) {
    Decision decision = plan.decision();
    List<String> paragraphs = new ArrayList<>();
    if (decision.offsetBits() > 0) {
      paragraphs.add(
          "Samples come in draw groups of %s, counted from the reset, which share their random draws. Make a draw group as long as the sums that the results go into."
                  .formatted(decision.length())
              + " The bias bound holds for samples that do not depend on their draw group's earlier results."
              + (plan.entropy() == Entropy.PORT
                  ? " A draw group's own draws are read from `entropy` with its first sample."
                  : ""));
    }
    if (plan.channels() > 1 && decision.offsetBits() > 0) {
      paragraphs.add(
          decision.position() == Decision.Position.CARRIED
              ? "The channels take a RAM of %s words of %s bits, which needs no clearing."
                  .formatted(plan.channels(), plan.lanes() * decision.randomBits())
              : "The channels take no memory: the generator is rewound for each pass over them.");
    }
    if (plan.marked() && decision.offsetBits() > 0) {
      paragraphs.add(
          "`in_last` ends a pass, so a draw group is %s passes. Beat i of each is channel i, however long the passes before it were.%s"
              .formatted(
                  decision.length(),
                  plan.countsChannels()
                      ? " A pass also ends by itself after " + plan.channels() + " beats."
                      : ""));
    }
    paragraphs.add(ofScheme(decision));
    return paragraphs;
  }

  static String ofRounder(RoundingPlan plan) {
    Decision decision = plan.decision();
    List<String> paragraphs = ofPlan(plan);
    if (decision.scheme().hasIndices() && decision.sampleBits() > 0) {
      paragraphs.add(
          "**Speed.** These fractions are finer than 1/N, so each sample takes a multiplication and a comparison, and the usual latency of 3 cycles leaves no stage to part them."
              + " On iCE40 that about halves the clock rate, unless `--stages` is raised. `--scheme systematic` needs neither, is smaller, and is exactly unbiased.");
    }
    paragraphs.add(
        "Errors are measured from the sample, or from the largest result where the sample lies above it.");
    return page(paragraphs);
  }

  /** Paragraphs as Markdown. */
  public static String page(List<String> paragraphs) {
    return paragraphs.stream().filter(text -> !text.isEmpty()).collect(joining("\n\n", "", "\n"));
  }

  /** Paragraphs with no line break at the end; empty where there is nothing to say. */
  public static String ofScheme(Decision decision) {
    String order =
        decision.length() == 1
            ? ""
            : switch (decision.position()) {
              case NONE -> "";
              case STRIDED -> hazard(decision);
              case SHUFFLED ->
                  "Each draw group gets a fresh permutation of its thresholds. From N = 64 up, no signal and no weights make the variance of a draw group's sum more than 1.2 times stochastic rounding's.";
              case NESTED ->
                  "Every aligned run of 2, 4, 8, ... samples meets evenly spaced thresholds, in a fresh random order. So errors cancel in short sums too."
                      + " No signal and no weights make the variance of a sum more than twice stochastic rounding's; a fraction of one half, summed with alternating signs, reaches that.";
              case CARRIED ->
                  "Any run of a draw group's samples sums to within one step, unless one saturates. **Hazard:** the error is pushed to high frequencies."
                      + " A sum with alternating signs can be off by N/2 steps, and a constant input gives tones. `--scheme systematic --order shuffled` has neither fault.";
            };
    String cut =
        decision.cutBits() == 0
            ? ""
            : "Each fraction is first cut to %s bits, %s. That is a bias; what is said of sums holds for the samples as cut."
                .formatted(
                    decision.randomBits(),
                    switch (decision.mode()) {
                      case A -> "downwards";
                      case B -> "to nearest with halves up";
                      case C -> "to nearest with halves to even";
                    });
    return (order + "\n\n" + cut).strip();
  }

  private static String hazard(Decision decision) {
    int length = decision.length();
    return "**Hazard:** the thresholds follow a fixed stride of %s. If the signal has a tone at %s/%s of its sample rate, the errors of a draw group add up%s."
            .formatted(
                decision.stride(),
                Math.min(decision.stride(), length - decision.stride()),
                length,
                length < SHORTEST_HAZARD
                    ? ""
                    : ", to about N/16 = "
                        + length / 16
                        + " times stochastic rounding's in variance")
        + " A constant input gives a spur at that frequency. `--order nested`"
        + (Integer.bitCount(length) == 1 ? "" : ", with N a power of two,")
        + " has no such tone.";
  }
}
