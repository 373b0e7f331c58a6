/**
 * The studies of characterize: error against N, on signals, on tensors and under flipped bits, with
 * their plots and reports.
 */
@Internal
@NullMarked
package org.dithergen.study;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
