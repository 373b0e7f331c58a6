/** Reads suites of designs, and runs them. */
@Internal
@NullMarked
package org.dithergen.project;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
