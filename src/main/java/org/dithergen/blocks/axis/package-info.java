/** The AXI4-Stream top that goes around a block. */
@Internal
@NullMarked
package org.dithergen.blocks.axis;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
