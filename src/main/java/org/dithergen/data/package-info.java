/** Reads and writes users' tables of numbers. */
@Internal
@NullMarked
package org.dithergen.data;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
