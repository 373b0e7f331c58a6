/** Maps a design with Yosys, times it with nextpnr or OpenSTA, and measures its energy. */
@Internal
@NullMarked
package org.dithergen.synth;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
