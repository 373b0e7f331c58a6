/**
 * The hardware description language: signals, modules and the checks that elaboration makes. Start
 * at {@link org.dithergen.hdl.ModuleBuilder}. It knows nothing of dither computing.
 */
@NullMarked
package org.dithergen.hdl;

import org.jspecify.annotations.NullMarked;
