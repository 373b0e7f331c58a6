package org.dithergen.quantize;

import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;

/**
 * How one tensor is rounded.
 *
 * @param written the type of the output's elements
 * @param codes whether those are the results' codes, and not their values
 * @param factor what every value is multiplied by first
 */
record Job(
    Tensor tensor,
    Conversion block,
    Padding padding,
    ElementType written,
    boolean codes,
    double factor) {
  /** The results' format. */
  FloatFormat to() {
    return (FloatFormat) block.to().format();
  }

  Job times(double scale) {
    return new Job(tensor, block, padding, written, codes, scale);
  }
}
