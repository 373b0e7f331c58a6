/** The blocks for sound and displays. */
@Internal
@NullMarked
package org.dithergen.catalog.signal;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
