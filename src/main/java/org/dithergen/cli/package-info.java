/** The command line: picocli commands, and no logic. */
@Internal
@NullMarked
package org.dithergen.cli;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
