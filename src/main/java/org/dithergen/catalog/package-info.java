/** The list of blocks, and the way from a block and its settings to a design. */
@Internal
@NullMarked
package org.dithergen.catalog;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
