/** Parts that blocks of every family use: counters, delays, constants and adder trees. */
@Internal
@NullMarked
package org.dithergen.blocks.common;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
