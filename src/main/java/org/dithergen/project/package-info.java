/** Reads project files and suites, and runs suites. */
@Internal
@NullMarked
package org.dithergen.project;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
