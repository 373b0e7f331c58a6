/** Writes a design's folder, with its manifest and its testbench, and opens one again. */
@Internal
@NullMarked
package org.dithergen.pack;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
