/** The schemes, their orders, and the group of samples that shares a draw. */
@Internal
@NullMarked
package org.dithergen.rounding;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
