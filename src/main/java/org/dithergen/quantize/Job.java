package org.dithergen.quantize;

import org.dithergen.catalog.Design;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.rounding.Conversion;

/**
 * How one tensor is rounded in one recipe.
 *
 * @param written the type of the output's elements
 * @param codes whether those are the results' codes, and not their values
 */
record Job(
    Tensor tensor,
    Recipe recipe,
    Design design,
    Layout layout,
    ElementType written,
    boolean codes) {
  Conversion conversion() {
    return design.conversion();
  }

  /** The values that share each factor. Without any, they all share a 1. */
  TileGrid factorGrid() {
    return TileGrid.of(tensor, recipe.factors.map(Factors::tile).orElse(Tile.TENSOR));
  }

  /** The factor, if the user has given it; otherwise 1. */
  double given() {
    return recipe.factors.map(Factors::fixed).orElse(1.0);
  }

  /** What the codes, the scales and the factors take together. */
  long bits() {
    return tensor.elements() * recipe.to.elements().bits()
        + conversion()
            .scaling()
            .map(scaling -> layout.groups().tiles() * scaling.format().bits())
            .orElse(0L)
        + (recipe.factors.isPresent() ? factorGrid().tiles() * Float.SIZE : 0);
  }
}
