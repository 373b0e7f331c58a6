/** The simulator in Java, which evaluates a netlist. */
@Internal
@NullMarked
package org.dithergen.sim.builtin;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
