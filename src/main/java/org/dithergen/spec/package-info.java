/** The parameters of the blocks, and their limits. */
@NullMarked
package org.dithergen.spec;

import org.jspecify.annotations.NullMarked;
