package org.dithergen.catalog.contract;

import java.util.SplittableRandom;

/**
 * How the codes on a port stand for numbers. Nothing here takes the numbers to be evenly spaced, so
 * it fits floating point as well as fixed.
 */
public interface NumberFormat {
  /** The least code. Every code from here to {@link #largestCode} is allowed on an input. */
  long smallestCode();

  /** The greatest code; one of 64 unsigned bits reads as a negative long. */
  long largestCode();

  /** The number that a code stands for. */
  double decode(long code);

  /** The code whose number is nearest to this one. */
  long encode(double value);

  /** The distance between the two numbers of the format that lie around this value. */
  double step(double value);

  /** The least number that a code stands for. */
  double least();

  /** The greatest number that a code stands for; results saturate there. */
  double greatest();

  /**
   * The greatest number that users may give. It may lie just above the greatest that has a code.
   */
  default double top() {
    return greatest();
  }

  /** The codes at which hardware is likeliest to be wrong. */
  long[] corners();

  /** A random code that is harder on the hardware than a uniform one. */
  long awkward(SplittableRandom random);

  /** The numbers that it holds, in a few words for a datasheet. */
  String describe();

  /** A number counted in the steps that the format has at another. Errors are measured so. */
  default double inSteps(double value, double at) {
    return value / step(at);
  }

  /** The same for a code's number. */
  default double codeInSteps(long code, double at) {
    return inSteps(decode(code), at);
  }

  /** How many codes there are. */
  default long codes() {
    return largestCode() - smallestCode() + 1;
  }

  default long uniform(SplittableRandom random) {
    return smallestCode() + random.nextLong(codes());
  }

  /** A code in decimal. */
  default String text(long code) {
    return smallestCode() < 0 ? Long.toString(code) : Long.toUnsignedString(code);
  }
}
