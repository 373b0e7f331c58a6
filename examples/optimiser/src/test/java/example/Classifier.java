package example;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;

/** One layer and a softmax, on a part of Fashion-MNIST. Each class has 784 weights and a bias. */
record Classifier(byte[] pixels, byte[] labels) {
  private static final int PIXELS = 784;
  private static final int CLASSES = 10;
  static final int WEIGHTS = CLASSES * (PIXELS + 1);

  /** Reads "train" or "t10k", from Debian's folder or the one that the property "data" names. */
  static Classifier of(String part) throws IOException {
    return new Classifier(read(part + "-images-idx3", 16), read(part + "-labels-idx1", 8));
  }

  private static byte[] read(String stem, int header) throws IOException {
    String folder = System.getProperty("data", "/usr/share/datasets/fashion-mnist");
    Path file = Path.of(folder, stem + "-ubyte.gz");
    try (InputStream in = new GZIPInputStream(Files.newInputStream(file))) {
      in.skipNBytes(header);
      return in.readAllBytes();
    }
  }

  /** The mean gradient of the cross-entropy over some images. */
  float[] gradient(float[] weights, int[] batch) {
    float[] gradient = new float[WEIGHTS];
    for (int image : batch) {
      double[] chances = chances(weights, image);
      for (int label = 0; label < CLASSES; label++) {
        float slope = (float) (chances[label] - (label == labels[image] ? 1 : 0)) / batch.length;
        for (int input = 0; input <= PIXELS; input++) {
          gradient[label * (PIXELS + 1) + input] += slope * input(image, input);
        }
      }
    }
    return gradient;
  }

  /** The mean cross-entropy. */
  double loss(float[] weights) {
    return IntStream.range(0, labels.length)
        .mapToDouble(
            image -> -StrictMath.log(chances(weights, image)[labels[image]]) / labels.length)
        .sum();
  }

  /** In per cent. */
  double accuracy(float[] weights) {
    int right = 0;
    for (int image = 0; image < labels.length; image++) {
      double[] chances = chances(weights, image);
      right += chances[labels[image]] == Arrays.stream(chances).max().orElseThrow() ? 1 : 0;
    }
    return 100.0 * right / labels.length;
  }

  private double[] chances(float[] weights, int image) {
    double[] odds = new double[CLASSES];
    for (int label = 0; label < CLASSES; label++) {
      float score = 0;
      for (int input = 0; input <= PIXELS; input++) {
        score += weights[label * (PIXELS + 1) + input] * input(image, input);
      }
      odds[label] = StrictMath.exp(score);
    }
    double total = Arrays.stream(odds).sum();
    return Arrays.stream(odds).map(each -> each / total).toArray();
  }

  /** The last is the bias's. */
  private float input(int image, int input) {
    return input == PIXELS ? 1 : Byte.toUnsignedInt(pixels[image * PIXELS + input]) / 255f;
  }
}
