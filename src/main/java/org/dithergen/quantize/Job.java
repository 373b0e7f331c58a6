package org.dithergen.quantize;

import org.dithergen.catalog.contract.Conversion;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;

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
  Job times(double scale) {
    return new Job(tensor, block, padding, written, codes, scale);
  }
}
