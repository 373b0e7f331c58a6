/** Finds and runs outside programs, and keeps what they build. */
@Internal
@NullMarked
package org.dithergen.tools;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
