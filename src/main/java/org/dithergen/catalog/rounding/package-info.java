/** The definitions of the blocks that round samples. */
@Internal
@NullMarked
package org.dithergen.catalog.rounding;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
