package org.dithergen.model;

/** The draws that the samples of one signal share for N samples. */
final class DrawGroup {
  /** The random offset; with feedback, what has been carried so far. */
  long word;

  /** Picks the permutation. */
  long shuffle;

  DrawGroup(long word, long shuffle) {
    this.word = word;
    this.shuffle = shuffle;
  }
}
