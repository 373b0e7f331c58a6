package org.dithergen.catalog.contract;

import java.util.Optional;
import org.dithergen.model.Moments;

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

  /** Adds a result's error, given what theory expects of the result. */
  public void add(double result, double exact, Optional<Moments> theory) {
    if (theory.isPresent()) {
      add(result - exact, theory.get().mean() - exact, theory.get().variance().orElse(Double.NaN));
    } else {
      add(result - exact);
    }
  }

  /** Adds all that another tally has. */
  public void add(ErrorTally other) {
    count += other.count;
    sum += other.sum;
    squares += other.squares;
    worst = Math.max(worst, other.worst);
    expectedSum += other.expectedSum;
    expectedSquares += other.expectedSquares;
  }

  /** Adds an error, with its expected value and its variance; NaN where they are unknown. */
  private void add(double error, double bias, double variance) {
    count++;
    sum += error;
    squares += error * error;
    if (!(Math.abs(error) <= worst)) {
      worst = Math.max(worst, Math.abs(error));
    }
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
