package org.dithergen.spec;

import static java.util.Objects.requireNonNull;

import java.util.OptionalInt;
import org.dithergen.Internal;
import org.dithergen.rounding.Decision;
import org.dithergen.rounding.Strides;

/**
 * The parameters of a matrix engine. An element is an unsigned W-bit number on the quantiser's
 * scale 0..M, M = 2^k - 1, with k bits before the point. The left matrix may have any number of
 * rows.
 *
 * @param bits k, the bits of a multiplier's operands: 1..16, and at most W
 * @param inner q, the columns of the left matrix and the rows of the right: 1..65,536
 * @param columns r, the columns of the right matrix: 1..65,536, with q·r at most 2^22
 * @param signed whether 0..M stands for [-1, 1], so that a rounded a counts as 2a - M
 * @param lanes the multipliers side by side: 1..256
 * @param lfsrBits the least degree of each generator: 1..127
 * @param randomBits R, the bits of a fraction that meet random ones: 1..32, and usually W - k
 * @param mode how a fraction is cut to R bits
 * @param leftZero za, the level of a left element that stands for 0: 0..M. A sum is Σ(a - za)(b -
 *     zb)
 * @param rightZero zb, the same on the right
 */
public record MatmulSpec(
    Rounding scheme,
    int width,
    int bits,
    int inner,
    int columns,
    Variant variant,
    boolean signed,
    int lanes,
    long seed,
    int lfsrBits,
    Order order,
    int randomBits,
    StochasticMode mode,
    int leftZero,
    int rightZero) {
  /** Refuses a parameter that is out of range. Later releases may add components. */
  @Internal
  public MatmulSpec {
    requireNonNull(scheme);
    requireNonNull(variant);
    Limits.require("with width " + width + ", bits", bits, 1, Math.min(16, Limits.width(width)));
    Limits.require("the inner dimension N", inner, 1, 1 << 16);
    Limits.require("cols", columns, 1, 1 << 16);
    if ((long) inner * columns > 1 << 22) {
      throw new SpecException(
          "the right matrix may have 4194304 elements, not %s x %s; split it by columns"
              .formatted(inner, columns));
    }
    Tiling.of(inner, columns, Limits.require("lanes", lanes, 1, 256));
    Limits.lfsrBits(lfsrBits);
    Decision.of(scheme, order, width - bits, randomBits, mode, inner, 1);
    Limits.require("with " + bits + " bits, left-zero", leftZero, 0, (1 << bits) - 1);
    Limits.require("with " + bits + " bits, right-zero", rightZero, 0, (1 << bits) - 1);
    if (signed && leftZero + rightZero > 0) {
      throw new SpecException(
          "--signed counts from between two levels, and has no zero point; drop it to use --left-zero and --right-zero");
    }
    boolean needsZeroAtLevelZero =
        switch (scheme) {
          case TOWARD_ZERO -> true;
          case NEAREST, NEAREST_EVEN, STOCHASTIC, DITHER, SYSTEMATIC, FEEDBACK -> false;
        };
    if (needsZeroAtLevelZero && (signed || leftZero + rightZero > 0)) {
      throw new SpecException(
          "matmul rounds levels, so toward-zero needs elements that are never negative; drop --signed and the zero points, or choose --scheme nearest-even");
    }
  }

  /** Makes a spec whose other components have their usual values. */
  public MatmulSpec(
      Rounding scheme,
      int width,
      int bits,
      int inner,
      int columns,
      Variant variant,
      boolean signed,
      int lanes,
      long seed) {
    this(
        scheme,
        width,
        bits,
        inner,
        columns,
        variant,
        signed,
        lanes,
        seed,
        Limits.USUAL_LFSR_BITS,
        Order.STRIDE,
        width - bits,
        StochasticMode.C,
        0,
        0);
  }

  /** Returns this spec with generators of at least so many bits, which fewer seeds share. */
  public MatmulSpec withLfsrBits(int least) {
    return varied(least, order, randomBits, mode, leftZero, rightZero);
  }

  /** Returns this spec with the indices of each sum in another order. */
  public MatmulSpec withOrder(Order newOrder) {
    return varied(lfsrBits, newOrder, randomBits, mode, leftZero, rightZero);
  }

  /** Returns this spec with each fraction cut to so many bits, by this rule. */
  public MatmulSpec withRandomBits(int count, StochasticMode rule) {
    return varied(lfsrBits, order, count, rule, leftZero, rightZero);
  }

  /** Returns this spec with the levels that stand for 0 on the left and on the right. */
  public MatmulSpec withZeroPoints(int left, int right) {
    return varied(lfsrBits, order, randomBits, mode, left, right);
  }

  private MatmulSpec varied(
      int least, Order newOrder, int count, StochasticMode rule, int left, int right) {
    return new MatmulSpec(
        scheme, width, bits, inner, columns, variant, signed, lanes, seed, least, newOrder, count,
        rule, left, right);
  }

  /** One term of a sum, as a formula in the rounded elements a and b. */
  @Internal
  public String term() {
    return signed
        ? "(2a - %1$s) * (2b - %1$s)".formatted(levels())
        : less("a", leftZero) + " * " + less("b", rightZero);
  }

  private static String less(String element, int zero) {
    return zero == 0 ? element : "(" + element + " - " + zero + ")";
  }

  /** Whether a sum can be negative. */
  @Internal
  public boolean hasSignedSums() {
    return signed || leftZero + rightZero > 0;
  }

  /** Returns M = 2^k - 1, the largest rounded operand. */
  @Internal
  public int levels() {
    return (1 << bits) - 1;
  }

  /** How left operands are rounded. */
  @Internal
  public RounderSpec left() {
    return rounder(Strides.of(inner).left());
  }

  /** How right operands are rounded. */
  @Internal
  public RounderSpec right() {
    return rounder(Strides.of(inner).right());
  }

  /** How the lanes share the work. */
  @Internal
  public Tiling tiling() {
    return Tiling.of(inner, columns, lanes);
  }

  private RounderSpec rounder(int stride) {
    return new RounderSpec(
        scheme,
        width,
        bits,
        inner,
        stride,
        false,
        seed,
        Entropy.LFSR,
        lfsrBits,
        order,
        randomBits,
        mode,
        1,
        1,
        OptionalInt.empty(),
        false);
  }
}
