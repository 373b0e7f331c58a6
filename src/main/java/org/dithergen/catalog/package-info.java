/** The only list of blocks. An entry ties a block's parameters, hardware and model together. */
@Internal
@NullMarked
package org.dithergen.catalog;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
