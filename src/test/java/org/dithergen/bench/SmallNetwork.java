package org.dithergen.bench;

import java.io.IOException;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.MathArrays;

/**
 * A small network for Fashion-MNIST, in floating point: 8 kernels of 5 x 5 that lie wholly in the
 * image, ReLU, means over 6 x 6, and a dense layer.
 */
final class SmallNetwork {
  static final int KERNEL = 5;
  static final int CHANNELS = 8;
  static final int POOL = 6;
  static final int POOLED = (Fashion.SIDE - KERNEL + 1) / POOL;
  static final int FEATURES = CHANNELS * POOLED * POOLED;

  private static final int STEPS = 90_000;
  private static final int AREA = KERNEL * KERNEL;

  /** Both in the order in which conv loads them. */
  final double[] kernels;

  final double[] dense;
  final double[] kernelBias = new double[CHANNELS];
  final double[] denseBias = new double[Fashion.CLASSES];

  /** Trains it by plain gradient descent, from a fixed seed. */
  SmallNetwork() throws IOException {
    List<Fashion.Example> examples = Fashion.read("train", 30_000);
    Random random = new Random(1);
    kernels =
        DoubleStream.generate(() -> 0.2 * random.nextGaussian()).limit(CHANNELS * AREA).toArray();
    dense =
        DoubleStream.generate(() -> 0.1 * random.nextGaussian())
            .limit(Fashion.CLASSES * FEATURES)
            .toArray();
    for (int step = 0; step < STEPS; step++) {
      learn(examples.get(random.nextInt(examples.size())), 0.02 * (1 - (double) step / STEPS));
    }
  }

  /** In [-1, 1). */
  static double sample(Fashion.Example image, int pixel) {
    return 2 * image.pixels()[pixel] - 1;
  }

  /** The feature that the window with this pixel at its bottom right goes into; -1 for none. */
  static int feature(int channel, int pixel) {
    int row = pixel / Fashion.SIDE - (KERNEL - 1);
    int column = pixel % Fashion.SIDE - (KERNEL - 1);
    return row < 0 || column < 0 ? -1 : (channel * POOLED + row / POOL) * POOLED + column / POOL;
  }

  /** What such a window's sum adds to that feature. */
  double pooled(int channel, double sum) {
    return Math.max(0, sum + kernelBias[channel]) / (POOL * POOL);
  }

  private static double[][] windows(Fashion.Example image) {
    double[][] windows = new double[image.pixels().length][];
    for (int pixel = 0; pixel < windows.length; pixel++) {
      if (feature(0, pixel) >= 0) {
        windows[pixel] = new double[AREA];
        for (int term = 0; term < AREA; term++) {
          windows[pixel][term] =
              sample(
                  image,
                  pixel + (term / KERNEL + 1 - KERNEL) * Fashion.SIDE + term % KERNEL + 1 - KERNEL);
        }
      }
    }
    return windows;
  }

  private static double dot(double[] weights, int row, double[] x) {
    double sum = 0;
    for (int term = 0; term < x.length; term++) {
      sum += weights[row * x.length + term] * x[term];
    }
    return sum;
  }

  double[] features(Fashion.Example image) {
    return features(windows(image), new BitSet());
  }

  private double[] features(double[][] windows, BitSet active) {
    double[] features = new double[FEATURES];
    for (int pixel = 0; pixel < windows.length; pixel++) {
      for (int channel = 0; windows[pixel] != null && channel < CHANNELS; channel++) {
        double part = pooled(channel, dot(kernels, channel, windows[pixel]));
        features[feature(channel, pixel)] += part;
        active.set(pixel * CHANNELS + channel, part > 0);
      }
    }
    return features;
  }

  double[] scores(double[] features) {
    return IntStream.range(0, Fashion.CLASSES)
        .mapToDouble(label -> denseBias[label] + dot(dense, label, features))
        .toArray();
  }

  private void learn(Fashion.Example image, double rate) {
    double[][] windows = windows(image);
    BitSet active = new BitSet();
    double[] features = features(windows, active);
    double[] slopes =
        MathArrays.normalizeArray(Arrays.stream(scores(features)).map(Math::exp).toArray(), 1);
    slopes[image.label()]--;
    double[] back = new double[FEATURES];
    for (int place = 0; place < dense.length; place++) {
      back[place % FEATURES] += slopes[place / FEATURES] * dense[place];
      dense[place] -= rate * slopes[place / FEATURES] * features[place % FEATURES];
    }
    Arrays.setAll(denseBias, label -> denseBias[label] - rate * slopes[label]);
    active.stream()
        .forEach(
            place -> {
              int channel = place % CHANNELS;
              double step = rate * back[feature(channel, place / CHANNELS)] / (POOL * POOL);
              kernelBias[channel] -= step;
              for (int term = 0; term < AREA; term++) {
                kernels[channel * AREA + term] -= step * windows[place / CHANNELS][term];
              }
            });
  }

  /** The largest size among some numbers. */
  static double peak(double[] numbers) {
    return Arrays.stream(numbers).map(Math::abs).max().orElseThrow();
  }
}
