/** Descriptions of what the blocks for sound, displays and filtering do. */
@Internal
@NullMarked
package org.dithergen.signal;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
