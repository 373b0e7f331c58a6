package org.dithergen.hdl;

import java.util.List;
import java.util.Optional;
import org.dithergen.Internal;

/**
 * The ports that carry one stream of beats.
 *
 * @param ready absent where the receiver cannot refuse a beat
 * @param burst how many beats follow each other with no gap; 1 for a valid/ready channel
 */
@Internal
public record Channel(String name, Port valid, Optional<Port> ready, List<Port> data, int burst) {
  /** Whether the module receives the beats. */
  public boolean isInput() {
    return valid.isInput();
  }
}
