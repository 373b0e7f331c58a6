package org.dithergen.quantize;

import java.nio.file.Path;
import java.util.OptionalLong;
import org.dithergen.run.Engine;
import org.dithergen.spec.SpecException;

/**
 * How a checkpoint is gone through, whatever the recipes are.
 *
 * @param step the pass whose draws are wanted, of hardware with a channel for each value
 */
public record Request(
    Path input, Selection selection, OptionalLong step, Engine engine, int threads) {
  /** Refuses a step before the first. */
  public Request {
    if (step.orElse(0) < 0) {
      throw new SpecException("--step counts from 0, and cannot be " + step.getAsLong());
    }
  }
}
