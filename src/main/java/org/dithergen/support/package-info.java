/** Small helpers that know nothing of hardware: safe files, hashes, threads and plain text. */
@Internal
@NullMarked
package org.dithergen.support;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
