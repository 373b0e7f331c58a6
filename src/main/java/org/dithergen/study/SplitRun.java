package org.dithergen.study;

import static java.util.stream.Collectors.toMap;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.ErrorTally;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.model.RandomSupply;
import org.dithergen.run.Engine;
import org.dithergen.run.Player;
import org.dithergen.support.Futures;

/**
 * One run of a design over many operand sets, on several threads. Each thread starts its generators
 * where one alone would have them by then, so the number of threads changes no result.
 */
final class SplitRun {
  /** A draw group that draws the factor 0 keeps the last one's; so many in a row never do. */
  private static final int LEAD_GROUPS = 64;

  private SplitRun() {}

  /** Plays the sets from..to-1, each of which takes as many random bits, and tallies each alike. */
  interface Part {
    List<ErrorTally> play(Player player, int from, int to);
  }

  /** Given how many trials each set has. A simulator cannot skip, and so runs them all. */
  static List<ErrorTally> of(
      Design design, Engine engine, int threads, int sets, int trials, Part part) {
    Engine.requireGenerators(design);
    int lead =
        design.behaviour().drawGroups().keepsState() ? (LEAD_GROUPS + trials - 1) / trials : 0;
    int parts = Math.min(threads, sets / (2 * lead + 2));
    if (engine != Engine.MODEL || parts < 2) {
      return part.play((operations, sink) -> engine.play(design, operations, sink), 0, sets);
    }
    Map<String, Long> bitsOfASet = bitsOfASet(design, part);
    RandomBits bits = design.randomBits();
    return Futures.map(
            IntStream.range(0, parts).boxed().toList(),
            parts,
            index -> {
              int from = (int) ((long) sets * index / parts);
              int to = (int) ((long) sets * (index + 1) / parts);
              int start = Math.max(0, from - lead);
              Map<String, Long> taken = new HashMap<>(bitsOfASet);
              taken.replaceAll((stream, each) -> each * start);
              List<ErrorTally> tallies =
                  part.play(
                      Player.ofModel(
                          design, RandomSupply.seeded(bits.seed(), bits.lfsrBits(), taken)),
                      start,
                      to);
              return tallies.subList(
                  tallies.size() / (to - start) * (from - start), tallies.size());
            })
        .stream()
        .flatMap(List::stream)
        .toList();
  }

  private static Map<String, Long> bitsOfASet(Design design, Part part) {
    Map<String, long[]> counts = new HashMap<>();
    RandomSupply counting =
        (stream, bits, rate) -> {
          long[] taken = counts.computeIfAbsent(stream, unused -> new long[1]);
          return count -> {
            taken[0] += count;
            return 0;
          };
        };
    part.play(Player.ofModel(design, counting), 0, 1);
    return counts.entrySet().stream()
        .collect(toMap(Map.Entry::getKey, count -> count.getValue()[0]));
  }
}
