/**
 * Takes a module of your own through the whole flow: a package to ship, and its verification, proof
 * and synthesis.
 */
@NullMarked
package org.dithergen.ip;

import org.jspecify.annotations.NullMarked;
