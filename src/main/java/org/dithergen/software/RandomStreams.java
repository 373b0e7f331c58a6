package org.dithergen.software;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.random.Generator;
import org.dithergen.random.SeedHash;
import org.dithergen.spec.Entropy;

/**
 * Collects the streams of random bits that a C model draws from, and tells the templates of them.
 */
final class RandomStreams {
  private final RandomBits bits;
  private final List<String> starts = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>();
  private int portBits;

  RandomStreams(RandomBits bits) {
    this.bits = bits;
  }

  /**
   * Adds one under a name for the C, and returns how many generators it has. On an entropy port,
   * streams lie in the order of their adding.
   */
  int add(String name, Generator.Rate rate, int stage, int drawn, int lfsrBits) {
    boolean port = bits.entropy() == Entropy.PORT;
    starts.add(name + " = " + (port ? portBits : generators.size()));
    portBits += port ? drawn : 0;
    List<Generator> own =
        Generator.of(Generator.streamName(rate, stage), port ? 0 : drawn, rate, lfsrBits);
    generators.addAll(own);
    return own.size();
  }

  void tell(Template template) {
    template
        .when("generators", !generators.isEmpty())
        .when("portBits", portBits > 0)
        .when("reseeds", bits.reseeds())
        .set("source", portBits > 0 ? "beat" : "state")
        .set("unread", portBits > 0 ? "" : ", 0")
        .set("streams", String.join(", ", starts))
        .set("generatorCount", generators.size())
        .set("shapes", generators.stream().map(this::shape).collect(joining("\n")))
        .set("firstRound", SeedHash.FIRST_ROUND)
        .set("firstLoad", SeedHash.FIRST_LOAD)
        .set("lastRound", SeedHash.LAST_ROUND)
        .set("mostZeros", SeedHash.LONGEST_ZEROS)
        .set("hashLinear", mask(SeedHash.LINEAR))
        .set("roundBits", mask(SeedHash.ROUND_BITS))
        .set(
            "hashPairs",
            SeedHash.PAIRS.stream()
                .map(pair -> "(hash >> " + pair.get(0) + " & hash >> " + pair.get(1) + ")")
                .collect(joining(" ^ ")));
  }

  private String shape(Generator generator) {
    List<Integer> taps = new ArrayList<>(Collections.nCopies(3 - generator.taps().size(), 0));
    taps.addAll(generator.taps());
    return "    {%s, %s, {%s}, UINT64_C(%s)%s},"
        .formatted(
            generator.bits(),
            generator.degree(),
            StringUtils.join(taps, ", "),
            ConversionFacts.hex(generator.key()),
            bits.reseeds()
                ? ", UINT64_C(" + ConversionFacts.hex(SeedHash.taps(generator, 0)) + ")"
                : "");
  }

  private static String mask(List<Integer> places) {
    return ConversionFacts.hex(places.stream().mapToLong(place -> 1L << place).sum());
  }
}
