package org.dithergen.catalog.stream;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.Stimulus;
import org.dithergen.model.RandomSupply;

/**
 * The behaviour of a block that takes frames.
 *
 * @param frames how many come in side by side
 */
record FrameBehaviour(
    int length,
    int frames,
    int outputBeats,
    Function<RandomSupply, Function<boolean[][], long[]>> model)
    implements Behaviour {
  /** Frames side by side as beats: a pulse of each, and then whether the slot is the last. */
  static long[] beats(boolean[]... frames) {
    int stride = frames.length + 1;
    long[] words = new long[stride * frames[0].length];
    for (int port = 0; port < frames.length; port++) {
      for (int slot = 0; slot < frames[port].length; slot++) {
        words[slot * stride + port] = frames[port][slot] ? 1 : 0;
      }
    }
    words[words.length - 1] = 1;
    return words;
  }

  /** A unary frame, and beside it a spread one. */
  @Override
  public List<Operation> example() {
    boolean[][] pulses = new boolean[frames][length];
    for (int slot = 0; slot < length; slot++) {
      pulses[0][slot] = slot < Behaviour.plainShare(0) * length;
      for (int port = 1; port < frames; port++) {
        double share = Behaviour.plainShare(port);
        pulses[port][slot] = (int) ((slot + 1) * share) > (int) (slot * share);
      }
    }
    return List.of(new Operation(outputBeats, false, beats(pulses)));
  }

  @Override
  public Stimulus stimulus(SplittableRandom random, long count) {
    return () ->
        new Operation(
            outputBeats,
            false,
            beats(Stream.generate(() -> frame(random)).limit(frames).toArray(boolean[][]::new)));
  }

  /** One in six is empty, and one in six is full. */
  private boolean[] frame(SplittableRandom random) {
    double density = random.nextDouble(-0.25, 1.25);
    boolean[] frame = new boolean[length];
    for (int slot = 0; slot < length; slot++) {
      frame[slot] = random.nextDouble() < density;
    }
    return frame;
  }

  @Override
  public Reference reference(RandomSupply supply) {
    Function<boolean[][], long[]> golden = model.apply(supply);
    return operation -> {
      boolean[][] pulses = new boolean[frames][length];
      for (int port = 0; port < frames; port++) {
        for (int slot = 0; slot < length; slot++) {
          pulses[port][slot] = operation.input(0)[slot * (frames + 1) + port] != 0;
        }
      }
      return golden.apply(pulses);
    };
  }
}
