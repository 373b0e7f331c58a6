/** Turns modules into readable, repeatable Verilog-2005. */
@NullMarked
package org.dithergen.verilog;

import org.jspecify.annotations.NullMarked;
