/**
 * Simulates any module with Verilator, Icarus Verilog or a built-in simulator. Start at {@link
 * org.dithergen.sim.Testbench}. It knows nothing of dither computing.
 */
@NullMarked
package org.dithergen.sim;

import org.jspecify.annotations.NullMarked;
