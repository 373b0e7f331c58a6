/** The parts of the blocks that work on frames of pulses. */
@Internal
@NullMarked
package org.dithergen.blocks.stream;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
