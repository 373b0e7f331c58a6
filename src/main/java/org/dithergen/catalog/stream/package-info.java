/** The definitions of the blocks that work on frames of pulses. */
@Internal
@NullMarked
package org.dithergen.catalog.stream;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
