package org.dithergen.hdl;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Chooses the cuts of a pipeline so that its stages are about equally slow. */
final class Balance {
  /** A stage costs its depth to this power, so that the slowest counts for most. */
  private static final int POWER = 4;

  /** Between choices that are about as fast, the one with fewer flip-flops wins. */
  private static final double COST_OF_A_BIT = 0.5;

  private final List<Cut> cuts;
  private final LogicDepth depth;
  private final Map<List<Integer>, Choice> known = new HashMap<>();

  /** A place for registers, and the bits that cross it. */
  record Cut(boolean certain, int bits) {}

  private record Choice(double cost, List<Integer> taken) {}

  private Balance(List<Cut> cuts, LogicDepth depth) {
    this.cuts = cuts;
    this.depth = depth;
  }

  /** The registers at each cut: one at each that is certain, and so many more. */
  static List<Integer> of(List<Cut> cuts, LogicDepth depth, int free) {
    List<Integer> open =
        IntStream.range(0, cuts.size()).filter(cut -> !cuts.get(cut).certain).boxed().toList();
    int surplus = Math.max(0, free - open.size());
    List<Integer> taken = new Balance(cuts, depth).from(0, free - surplus).taken;
    return IntStream.range(0, cuts.size())
        .mapToObj(
            cut -> !taken.contains(cut) ? 0 : surplus > 0 && cut == open.get(0) ? 1 + surplus : 1)
        .toList();
  }

  /** The best choice for the zones from this one on, where a stage starts. */
  private Choice from(int first, int free) {
    Choice best = known.get(List.of(first, free));
    if (best != null) {
      return best;
    }
    best = new Choice(Double.POSITIVE_INFINITY, List.of());
    for (int last = first; last <= cuts.size(); last++) {
      double stage = Math.pow(depth.of(first, last), POWER);
      boolean certain = last < cuts.size() && cuts.get(last).certain;
      if (last == cuts.size()) {
        best = free == 0 && stage < best.cost ? new Choice(stage, List.of()) : best;
      } else if (certain || free > 0) {
        Choice rest = from(last + 1, certain ? free : free - 1);
        double cost = stage + COST_OF_A_BIT * cuts.get(last).bits + rest.cost;
        if (cost < best.cost) {
          best = new Choice(cost, Stream.concat(Stream.of(last), rest.taken.stream()).toList());
        }
      }
      if (certain) {
        break;
      }
    }
    known.put(List.of(first, free), best);
    return best;
  }
}
