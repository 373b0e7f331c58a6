/**
 * Golden models in plain integer Java, exact to the pulse, with the theory beside them. They share
 * no logic with the hardware.
 */
@NullMarked
package org.dithergen.model;

import org.jspecify.annotations.NullMarked;
