/**
 * Sends users' numbers, matrices, sound and pictures through a design, on a simulator or on the
 * model alone.
 */
@Internal
@NullMarked
package org.dithergen.run;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
