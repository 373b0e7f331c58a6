/** Error statistics, plots, and the experiments of the paper. */
@Internal
@NullMarked
package org.dithergen.study;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
