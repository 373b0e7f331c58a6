package org.dithergen.verify;

/** The hardware did something that the model, the rules of its ports or its bounds do not allow. */
public final class Disagreement extends RuntimeException {
  /** The cycle of a fault that shows only in a whole run. */
  public static final long NO_CYCLE = -1;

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
