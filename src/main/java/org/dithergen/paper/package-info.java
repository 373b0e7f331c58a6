/** The paper's experiments, with each of its claims beside what was measured. */
@Internal
@NullMarked
package org.dithergen.paper;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
