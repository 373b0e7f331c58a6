/** The command quantize: whole tensors through a converter or an MX maker. */
@Internal
@NullMarked
package org.dithergen.quantize;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
