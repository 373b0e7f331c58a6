package org.dithergen.model;

/** Gives a stream of samples their random bits, and their places in their draw groups. */
interface Dealer {
  /**
   * Takes the samples from..to-1, which follow each other in one draw group, from this place in it
   * on.
   */
  interface Run {
    void accept(int from, int to, int place, DrawGroup group);
  }

  /**
   * Goes through the samples from..to-1, which are whole beats, with each one's own random word in
   * the array if the scheme has any.
   */
  void deal(int from, int to, long[] own, Run action);
}
