package org.dithergen.catalog.contract;

/**
 * Ghost state and assertions about a block's registers, from which its properties follow by
 * induction at any size. They are proved like the properties, and never assumed.
 */
public interface Invariants {
  /** Adds them to a proof's bench. */
  void state(Ghost ghost);
}
