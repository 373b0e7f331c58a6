package org.dithergen.hdl;

import org.dithergen.Internal;

/**
 * Where the designer wrote something, so that the Verilog can keep that order.
 *
 * @param section counts the module's sections by their first mention; 0 is what precedes them all
 * @param heading that section's
 * @param order counts everything in the module
 */
@Internal
public record Place(int section, String heading, int order) implements Comparable<Place> {
  @Override
  public int compareTo(Place other) {
    return section == other.section
        ? Integer.compare(order, other.order)
        : Integer.compare(section, other.section);
  }

  /** After all else in the same section. */
  public Place endOfSection() {
    return new Place(section, heading, Integer.MAX_VALUE);
  }
}
