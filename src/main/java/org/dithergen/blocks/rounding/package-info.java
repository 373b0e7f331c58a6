/** The parts of the blocks that round samples. */
@Internal
@NullMarked
package org.dithergen.blocks.rounding;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
