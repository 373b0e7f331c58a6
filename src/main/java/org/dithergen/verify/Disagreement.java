package org.dithergen.verify;

/** The hardware did something that the model, or the rules of its ports, does not allow. */
public final class Disagreement extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final long cycle;

  public Disagreement(String message, long cycle) {
    super(message);
    this.cycle = cycle;
  }

  /** When it showed, counted from the start of its simulation. */
  public long cycle() {
    return cycle;
  }
}
