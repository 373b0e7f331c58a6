/** Exact values, scalings, and what a value is rounded to. */
@Internal
@NullMarked
package org.dithergen.number;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
