package org.dithergen.quantize;

/** What rounding has done to some values. Errors are of those that are finite before and after. */
final class TensorErrors {
  private final CutBias cut = new CutBias();
  private long values;
  private long zeros;
  private long compared;
  private long lost;
  private long clipped;
  private long zeroed;
  private long confined;

  /** Infinities and NaNs that became something else. */
  private long altered;

  private double sum;
  private double squares;
  private double power;
  private double correlation;

  /** Adds the values from..to-1, of which those above the limit in size lie past the format. */
  void add(double[] before, double[] after, int from, int to, double limit) {
    double errors = 0;
    double errorSquares = 0;
    double valueSquares = 0;
    double products = 0;

    int leftOut = 0;
    for (int i = from; i < to; i++) {
      double value = before[i];
      double error = after[i] - value;
      if (!Double.isFinite(error)) {
        leftOut++;
        lost += Double.isFinite(value) ? 1 : 0;
        altered += Double.isFinite(value) || Double.compare(value, after[i]) == 0 ? 0 : 1;
        continue;
      }
      if (Math.abs(value) > limit) {
        clipped++;
      }
      if (value == 0) {
        zeros++;
      } else if (after[i] == 0) {
        zeroed++;
      }
      errors += error;
      errorSquares += error * error;
      valueSquares += value * value;
      products += value * error;
    }
    values += to - from;
    compared += to - from - leftOut;

    sum += errors;
    squares += errorSquares;
    power += valueSquares;
    correlation += products;
  }

  void add(TensorErrors other) {
    cut.add(other.cut);
    values += other.values;
    zeros += other.zeros;
    compared += other.compared;
    lost += other.lost;
    clipped += other.clipped;
    zeroed += other.zeroed;
    confined += other.confined;
    altered += other.altered;
    sum += other.sum;
    squares += other.squares;
    power += other.power;
    correlation += other.correlation;
  }

  CutBias cut() {
    return cut;
  }

  boolean isBiasedByTheCut() {
    return cut.harms(compared - zeros);
  }

  /** Whether there were finite values other than zero, and none is left. */
  boolean isWipedOut() {
    return zeroed > 0 && zeroed + zeros == compared;
  }

  void addConfined(int count) {
    confined += count;
  }

  /** How many results lay past the largest number of the type that they were written in. */
  long confined() {
    return confined;
  }

  /** Whether every value came out as it went in, and not all were zero. */
  boolean isExact() {
    return snr() == Double.POSITIVE_INFINITY && lost + zeroed + altered == 0;
  }

  double bias() {
    return sum / compared;
  }

  double rms() {
    return Math.sqrt(squares / compared);
  }

  /** The values' power over the errors', in decibels. */
  double snr() {
    return 10 * Math.log10(power / squares);
  }

  /**
   * The factor on the values that fits the results best. Errors of both signs cancel in the bias,
   * and not here.
   */
  double gain() {
    return 1 + correlation / power;
  }

  /** The share that became infinite or NaN, or lay above the largest number. */
  double overflowed() {
    return (double) (lost + clipped) / values;
  }

  /** The share that were not zero, and now are. */
  double zeroed() {
    return (double) zeroed / values;
  }

  /** How many finite values became infinite or NaN. */
  long lost() {
    return lost;
  }

  /** How many were infinite or NaN to begin with. */
  long notFinite() {
    return values - compared - lost;
  }
}
