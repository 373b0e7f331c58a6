package org.dithergen.paper;

import java.util.function.Consumer;

/** Moves the weights against a batch's gradient. */
interface Optimiser {
  float FIRST_DECAY = 0.9f;
  float SECOND_DECAY = 0.999f;

  /** Above the root of the least second moment that 8 bits hold. */
  float EPSILON = 1e-5f;

  Optimiser PLAIN =
      (weights, sums, rate) -> {
        float factor = -rate / StoredTraining.BATCH;
        for (int i = 0; i < weights.length; i++) {
          weights[i] += factor * sums[i];
        }
      };

  /** Given the sums of the images' gradients. */
  void step(float[] weights, float[] sums, float rate);

  /** Kingma and Ba's Adam. Each moment is rounded to its storage before it is used. */
  static Optimiser adam(int count, Storage firstStorage, Storage secondStorage, long seed) {
    float[] first = new float[count];
    float[] second = new float[count];
    Consumer<float[]> keepFirst = firstStorage.open(count, 2 * seed);
    Consumer<float[]> keepSecond = secondStorage.open(count, 2 * seed + 1);
    double[] unfilled = {1, 1};
    return (weights, sums, rate) -> {
      for (int i = 0; i < count; i++) {
        float gradient = sums[i] / StoredTraining.BATCH;
        first[i] += (1 - FIRST_DECAY) * (gradient - first[i]);
        second[i] += (1 - SECOND_DECAY) * (gradient * gradient - second[i]);
      }
      keepFirst.accept(first);
      keepSecond.accept(second);
      unfilled[0] *= FIRST_DECAY;
      unfilled[1] *= SECOND_DECAY;
      for (int i = 0; i < count; i++) {
        weights[i] -=
            (float)
                (rate
                    * first[i]
                    / (1 - unfilled[0])
                    / (Math.sqrt(second[i] / (1 - unfilled[1])) + EPSILON));
      }
    };
  }
}
