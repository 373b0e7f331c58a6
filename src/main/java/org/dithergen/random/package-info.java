/** Which generators a design has, and how many random bits each draw takes. */
@Internal
@NullMarked
package org.dithergen.random;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
