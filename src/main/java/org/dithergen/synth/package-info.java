/** Maps a design with Yosys, and times it with nextpnr. */
@Internal
@NullMarked
package org.dithergen.synth;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
