/** Error against N for any block, with the statistics, plots and report folders behind it. */
@Internal
@NullMarked
package org.dithergen.study;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
