package org.dithergen.catalog.contract;

/** Sums errors, and what theory expects of them. */
public final class ErrorTally {
  private long count;
  private double sum;
  private double squares;
  private double worst;
  private double expectedSum;
  private double expectedSquares;

  /** Adds an error of which theory says nothing. */
  public void add(double error) {
    add(error, Double.NaN, Double.NaN);
  }

  /** Adds an error, with its expected value and its variance; NaN where they are unknown. */
  public void add(double error, double bias, double variance) {
    count++;
    sum += error;
    squares += error * error;
    worst = Math.max(worst, Math.abs(error));
    expectedSum += bias;
    expectedSquares += variance + bias * bias;
  }

  public long count() {
    return count;
  }

  public double bias() {
    return sum / count;
  }

  /** The standard error of {@link #bias}, if the errors are independent. */
  public double biasError() {
    return Math.sqrt(Math.max(0, mse() - bias() * bias()) / (count - 1));
  }

  public double mse() {
    return squares / count;
  }

  public double worst() {
    return worst;
  }

  public double expectedBias() {
    return expectedSum / count;
  }

  public double expectedMse() {
    return expectedSquares / count;
  }

  /** The root of the sum of squares: for a matrix, the Frobenius norm. */
  public double norm() {
    return Math.sqrt(squares);
  }
}
