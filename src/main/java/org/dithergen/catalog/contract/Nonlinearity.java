package org.dithergen.catalog.contract;

import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * What a block adds to its {@link Bounds} if some of its operators are not linear.
 *
 * @param biases for each such operator, the most bias that a use of it can have, in the bounds'
 *     unit
 * @param worstAt the bound on one error, given the operands' codes; absent where the bounds have
 *     none
 */
public record Nonlinearity(
    Map<String, Double> biases, Optional<ToDoubleFunction<long[]>> worstAt) {}
