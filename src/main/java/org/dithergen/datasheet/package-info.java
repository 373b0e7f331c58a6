/** The page from which a design can be integrated without the manual. */
@Internal
@NullMarked
package org.dithergen.datasheet;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
