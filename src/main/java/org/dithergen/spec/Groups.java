package org.dithergen.spec;

import java.util.OptionalInt;
import org.dithergen.Internal;

/**
 * How many beats into a block lead to one run of results.
 *
 * @param lastEndsEarly whether the stream's last flag may end a shorter group
 * @param filled whether such a group is filled up, so that every group has as many beats of
 *     results. The results' last flag then marks only the end of one that the stream's flag ended
 * @param results the beats of every group's results; absent where their last flag ends them
 */
@Internal
public record Groups(int beats, boolean lastEndsEarly, boolean filled, OptionalInt results) {
  /** For groups that have as many results as beats if they are filled up. */
  public Groups(int beats, boolean lastEndsEarly, boolean filled) {
    this(beats, lastEndsEarly, filled, filled ? OptionalInt.of(beats) : OptionalInt.empty());
  }
}
