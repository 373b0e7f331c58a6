package org.dithergen.catalog.contract;

import java.util.List;

/**
 * How a block's error is measured against N.
 *
 * @param schemes those that are compared unless the user names others
 * @param defaults in place of the block's own, for what the user does not give
 * @param inValues whether errors are given in what results stand for, and not in the bounds' unit
 */
public record ErrorSweep(List<? extends Enum<?>> schemes, Settings defaults, boolean inValues) {}
