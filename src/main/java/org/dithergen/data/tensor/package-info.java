/** Files of named tensors, read and written as streams: .npy, .npz, .safetensors and text. */
@Internal
@NullMarked
package org.dithergen.data.tensor;

import org.dithergen.Internal;
import org.jspecify.annotations.NullMarked;
