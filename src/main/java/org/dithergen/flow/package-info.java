/** What an integrator needs: the generated folder and its manifest, synthesis and proofs. */
@Internal
@NullMarked
package org.dithergen.flow;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
