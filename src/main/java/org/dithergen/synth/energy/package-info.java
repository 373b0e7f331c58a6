/** A cell library, a netlist of its cells, and the energy that their switching takes. */
@Internal
@NullMarked
package org.dithergen.synth.energy;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
