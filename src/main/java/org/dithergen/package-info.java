/** What every package shares: the marker for internal code, and the release's version. */
@NullMarked
package org.dithergen;

import org.jspecify.annotations.NullMarked;
