/** The command quantize: whole checkpoints through a converter, mx or nvfp4, and back. */
@Internal
@NullMarked
package org.dithergen.quantize;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
