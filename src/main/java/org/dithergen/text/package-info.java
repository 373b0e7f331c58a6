/** What users read on a terminal: names, numbers, tables and progress. */
@Internal
@NullMarked
package org.dithergen.text;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
