/** Descriptions of what the blocks for sound and displays do. */
@Internal
@NullMarked
package org.dithergen.signal;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
