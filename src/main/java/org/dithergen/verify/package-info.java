/** Compares a design with its model and its bounds. */
@Internal
@NullMarked
package org.dithergen.verify;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
