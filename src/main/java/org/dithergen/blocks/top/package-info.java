/** The tops that go around a block: for AXI4-Stream, and for seeds at run time. */
@Internal
@NullMarked
package org.dithergen.blocks.top;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
