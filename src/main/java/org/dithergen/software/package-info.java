/** The models in C, SystemVerilog and Python that go into a generated folder. */
@Internal
@NullMarked
package org.dithergen.software;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
