/** Builds a design with Verilator, and talks to the C++ driver. */
@Internal
@NullMarked
package org.dithergen.sim.verilator;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
