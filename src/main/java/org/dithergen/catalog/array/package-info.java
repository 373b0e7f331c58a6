/** The definitions of the blocks that work on vectors and matrices. */
@Internal
@NullMarked
package org.dithergen.catalog.array;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
