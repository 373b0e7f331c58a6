package org.dithergen.spec;

import org.dithergen.Internal;

/**
 * How many beats into a block lead to one run of results.
 *
 * @param lastEndsEarly whether the stream's last flag may end a shorter group
 */
@Internal
public record Groups(int beats, boolean lastEndsEarly) {}
