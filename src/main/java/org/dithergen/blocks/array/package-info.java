/** The parts of the crossbars and of the matrix engine. */
@Internal
@NullMarked
package org.dithergen.blocks.array;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
