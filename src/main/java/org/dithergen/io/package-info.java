/** Reads and writes users' files. */
@Internal
@NullMarked
package org.dithergen.io;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
