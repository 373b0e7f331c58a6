package org.dithergen.catalog.contract;

import java.util.Optional;
import java.util.SplittableRandom;
import org.dithergen.data.Decimal;
import org.dithergen.data.Range;

/**
 * How the codes on a port stand for numbers. Nothing here takes the numbers to be evenly spaced, so
 * it fits floating point as well as fixed.
 */
public interface PortFormat {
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

  /** How many codes there are; roughly, past 2^53. */
  default double codes() {
    return 2.0 * ((largestCode() - smallestCode()) >>> 1)
        + ((largestCode() - smallestCode()) & 1)
        + 1;
  }

  default long uniform(SplittableRandom random) {
    long span = largestCode() - smallestCode();
    // A format that is too wide to count has every code of its width.
    return smallestCode()
        + (span >= 0 && span < Long.MAX_VALUE
            ? random.nextLong(span + 1)
            : random.nextLong() & span);
  }

  /** The code half way from one to another, or next to that on the first one's side. */
  default long halfWay(long from, long to) {
    boolean up = Long.compareUnsigned(from - smallestCode(), to - smallestCode()) <= 0;
    return up ? from + ((to - from) >>> 1) : from - ((from - to) >>> 1);
  }

  /** What a result should be if its exact value is this, before any rounding. */
  default double held(double value) {
    return value;
  }

  /** The number that lies so many steps from a result, as {@link Behaviour.Results} counts them. */
  default double beside(double value, double steps) {
    return value + steps * step(value);
  }

  /** A number of the format that is far from its ends. */
  default double middle() {
    return Math.floor((least() + greatest()) / 2);
  }

  /** The numbers that a user's file may hold. */
  default Range accepted() {
    return new Range(
        least(),
        top(),
        "scale the data, or change the block's parameters; run takes a port's own words with --codes");
  }

  /** What a user should know of the code that one of their numbers gets. */
  default Optional<String> remark(double value) {
    return Optional.empty();
  }

  /** A number as other programs read it. */
  default String print(double value) {
    return Decimal.of(value);
  }

  /** What a step is, for a datasheet. */
  default String describeErrors() {
    return "The unit below is 1 in a result's code.";
  }

  /** A code as a datasheet or a message shows it. */
  default String text(long code) {
    return decimal(code);
  }

  /** A code in decimal. */
  default String decimal(long code) {
    return smallestCode() < 0 ? Long.toString(code) : Long.toUnsignedString(code);
  }
}
