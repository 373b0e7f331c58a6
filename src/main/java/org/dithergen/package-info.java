/** The marker for code that is not part of the public API. */
@NullMarked
package org.dithergen;

import org.jspecify.annotations.NullMarked;
