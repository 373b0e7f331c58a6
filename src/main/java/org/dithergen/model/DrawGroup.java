package org.dithergen.model;

/** The draws that the samples of one signal share for N samples. */
final class DrawGroup {
  /** The random offset; with feedback, what has been carried so far. */
  long word;

  /** Picks the permutation. */
  long shuffle;

  /** The same for a nested order. */
  final Nesting nesting;

  DrawGroup(long word, long shuffle, Nesting nesting) {
    this.nesting = nesting;
    this.word = word;
    this.shuffle = shuffle;
  }
}
