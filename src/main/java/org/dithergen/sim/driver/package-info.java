/** What every simulator is told, and what it answers. */
@Internal
@NullMarked
package org.dithergen.sim.driver;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
