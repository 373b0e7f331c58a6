package org.dithergen.blocks.common;

import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** What the ports and signals of a block's lanes are called. A lone lane has no number. */
public record LaneNames(int count) {
  public String of(String name, int lane) {
    return count == 1 ? name : name + lane;
  }

  /** What the comment on a lane's port starts with. */
  public String owner(int lane) {
    return count == 1 ? "The" : "Lane " + lane + "'s";
  }

  /** Makes something for each lane. */
  public <T> List<T> each(IntFunction<T> make) {
    return IntStream.range(0, count).mapToObj(make).toList();
  }
}
