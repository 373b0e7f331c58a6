package org.dithergen.spec;

import org.dithergen.Internal;

/**
 * How many beats into a block lead to one run of results.
 *
 * @param lastEndsEarly whether the stream's last flag may end a shorter group
 * @param filled whether such a group is filled up, so that every group has as many beats of
 *     results. The results' last flag then marks only the end of one that the stream's flag ended
 */
@Internal
public record Groups(int beats, boolean lastEndsEarly, boolean filled) {}
