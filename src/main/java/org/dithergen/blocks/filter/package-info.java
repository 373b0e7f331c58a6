/** The parts of the filters and convolutions. */
@Internal
@NullMarked
package org.dithergen.blocks.filter;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
