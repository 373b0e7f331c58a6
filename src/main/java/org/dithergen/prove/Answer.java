package org.dithergen.prove;

/** What a solver says of one step of an induction. */
enum Answer {
  HOLDS,
  FAILS,
  NO_TIME
}
