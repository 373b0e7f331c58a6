/** Files of sound and of pictures. */
@Internal
@NullMarked
package org.dithergen.data.media;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
