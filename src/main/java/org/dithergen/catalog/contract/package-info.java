/**
 * What a block declares: its parameters, protocol, number formats, behaviour, bounds and claims.
 */
@Internal
@NullMarked
package org.dithergen.catalog.contract;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
