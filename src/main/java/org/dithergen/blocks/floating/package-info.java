/** The inner parts of the floating-point blocks: unpacking, shifting, scaling and packing. */
@Internal
@NullMarked
package org.dithergen.blocks.floating;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
