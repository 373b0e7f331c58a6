/** The hardware: one builder class a block, written in the DSL. */
@NullMarked
package org.dithergen.blocks;

import org.jspecify.annotations.NullMarked;
