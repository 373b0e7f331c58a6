/** Compiles a design with Icarus Verilog, and steps it. */
@Internal
@NullMarked
package org.dithergen.sim.icarus;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
