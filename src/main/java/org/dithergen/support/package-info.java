/** Small helpers that know nothing of hardware: safe files, hashes and child processes. */
@Internal
@NullMarked
package org.dithergen.support;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
