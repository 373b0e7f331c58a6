/** The definitions of the exact binary blocks, which the others are compared with. */
@Internal
@NullMarked
package org.dithergen.catalog.baseline;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
