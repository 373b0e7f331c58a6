/** The generators, and the way from their words to the logic that draws on them. */
@Internal
@NullMarked
package org.dithergen.blocks.random;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
