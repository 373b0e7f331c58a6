/** Drives a design with stimulus and compares it with its model. */
@Internal
@NullMarked
package org.dithergen.verify;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
