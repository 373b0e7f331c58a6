package org.dithergen.blocks.numeric;

import org.dithergen.hdl.Signal;
import org.dithergen.spec.FloatFormat;

/** An expression of floating-point codes, which {@link TreeLane} works out exactly. */
public sealed interface ExactTree {
  /** A code in the module that holds the lane. */
  record Leaf(FloatFormat format, Signal code) implements ExactTree {}

  /** Minus another. */
  record Negation(ExactTree of) implements ExactTree {}

  /** The sum of two others. */
  record Sum(ExactTree left, ExactTree right) implements ExactTree {}

  /** Their product. */
  record Product(ExactTree left, ExactTree right) implements ExactTree {}
}
