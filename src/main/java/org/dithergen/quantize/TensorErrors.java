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
  private long narrowed;

  /** Infinities and NaNs that became something else. */
  private long altered;

  private double sum;
  private double squares;
  private double power;
  private double correlation;

  /**
   * Adds so many values, each with a result that is to be multiplied by a unit. Those above the
   * limit in size lie past the format.
   */
  void add(
      Values before, int first, Values after, int place, double unit, int count, double limit) {
    values += count;
    if (before.wide
        || after.wide
        || !addFinite(before.floats, first, after.floats, place, unit, count, limit)) {
      for (int i = 0; i < count; i++) {
        add(before.get(first + i), after.get(place + i) * unit, limit);
      }
    }
  }

  private void add(double value, double result, double limit) {
    double error = result - value;
    if (!Double.isFinite(error)) {
      lost += Double.isFinite(value) ? 1 : 0;
      altered += Double.isFinite(value) || Double.compare(value, result) == 0 ? 0 : 1;
      return;
    }
    compared++;
    clipped += Math.abs(value) > limit ? 1 : 0;
    zeros += value == 0 ? 1 : 0;
    zeroed += value != 0 && result == 0 ? 1 : 0;
    sum += error;
    squares += error * error;
    power += value * value;
    correlation += value * error;
  }

  /** The same for floats. It adds nothing, and says so, unless all are finite. */
  private boolean addFinite(
      float[] before, int first, float[] after, int place, double unit, int count, double limit) {
    double errors = 0;
    double errorSquares = 0;
    double valueSquares = 0;
    double products = 0;
    int above = 0;
    int zeroValues = 0;
    int zeroResults = 0;
    for (int i = 0; i < count; i++) {
      double value = before[first + i];
      double result = after[place + i] * unit;
      double error = result - value;
      errors += error;
      errorSquares += error * error;
      valueSquares += value * value;
      products += value * error;
      if (Math.abs(value) > limit) {
        above++;
      }
      if (!(Math.abs(result) > 0)) {
        zeroResults++;
        zeroValues += value == 0 ? 1 : 0;
      }
    }
    if (!Double.isFinite(errorSquares)) {
      return false;
    }
    compared += count;
    clipped += above;
    zeros += zeroValues;
    zeroed += zeroResults - zeroValues;
    sum += errors;
    squares += errorSquares;
    power += valueSquares;
    correlation += products;
    return true;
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
    narrowed += other.narrowed;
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

  void addNarrowed(int count) {
    narrowed += count;
  }

  /** How many samples had to be rounded to the format that the block takes. */
  long narrowed() {
    return narrowed;
  }

  long values() {
    return values;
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
