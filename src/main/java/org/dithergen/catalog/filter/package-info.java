/** The filters and convolutions. */
@Internal
@NullMarked
package org.dithergen.catalog.filter;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
