/** The language of expressions, and the analysis of their errors. */
@Internal
@NullMarked
package org.dithergen.expr;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
