/** The parts of the blocks for sound and displays. */
@Internal
@NullMarked
package org.dithergen.blocks.signal;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
