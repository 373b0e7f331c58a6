package org.dithergen.hdl;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.Internal;

/**
 * The ports that carry one stream of beats.
 *
 * @param ready absent where the receiver cannot refuse a beat
 * @param burst how many beats follow each other with no gap; 1 for a valid/ready channel
 * @param idleUnknown whether the data may be X while valid is low
 * @param location the Java line that declares it
 */
@Internal
public record Channel(
    String name,
    Port valid,
    Optional<Port> ready,
    List<Port> data,
    int burst,
    boolean idleUnknown,
    String location) {
  /** Whether the module receives the beats. */
  public boolean isInput() {
    return valid.isInput();
  }

  /** Its valid, its ready and its data. */
  public List<Port> ports() {
    return Stream.of(Stream.of(valid), ready.stream(), data.stream())
        .flatMap(ports -> ports)
        .toList();
  }
}
