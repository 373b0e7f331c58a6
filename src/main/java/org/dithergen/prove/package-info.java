/** Proves a design's properties, and finds its exact bias. */
@Internal
@NullMarked
package org.dithergen.prove;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
