/** The hardware that decodes, scales, rounds and encodes a number. */
@Internal
@NullMarked
package org.dithergen.blocks.numeric;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
