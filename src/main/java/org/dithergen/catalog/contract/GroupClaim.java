package org.dithergen.catalog.contract;

import static org.dithergen.hdl.Signal.mux;

import java.util.List;
import java.util.function.BinaryOperator;
import org.dithergen.hdl.Signal;

/**
 * What holds of each beat of a block that makes scale groups, as logic that a prover can check.
 * Both claims get the beat's samples and then its group's largest sample, and the beat's elements
 * and then its scale.
 *
 * @param larger from two samples to the one that counts as larger; the first, if neither does
 */
public record GroupClaim(BinaryOperator<Signal> larger, Claim scale, Claim elements) {
  /** The largest of some samples. */
  public Signal largest(List<Signal> samples) {
    int half = samples.size() / 2;
    return half == 0
        ? samples.get(0)
        : larger.apply(
            largest(samples.subList(0, half)), largest(samples.subList(half, samples.size())));
  }

  /** A group's largest sample with a further beat, given whether that is the group's first. */
  public Signal largestWith(Signal soFar, Signal first, List<Signal> beat) {
    return larger.apply(mux(first, 0, soFar), largest(beat));
  }
}
