/** The definitions of the blocks that round floating-point numbers. */
@Internal
@NullMarked
package org.dithergen.catalog.floating;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
