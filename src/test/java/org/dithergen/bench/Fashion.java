package org.dithergen.bench;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.math.NumberUtils;

/** The images of Fashion-MNIST, as Debian installs them. */
final class Fashion {
  static final int SIDE = 28;
  static final int CLASSES = 10;

  private static final String DATA = "/usr/share/datasets/fashion-mnist/";

  private Fashion() {}

  /** Each pixel is its byte over 256. */
  record Example(double[] pixels, int label) {}

  /** At most so many of the part "train" or "t10k". */
  static List<Example> read(String part, int most) throws IOException {
    byte[] images = unzipped(part + "-images-idx3-ubyte.gz", 16);
    byte[] labels = unzipped(part + "-labels-idx1-ubyte.gz", 8);
    return IntStream.range(0, Math.min(most, labels.length))
        .mapToObj(
            index ->
                new Example(
                    IntStream.range(0, SIDE * SIDE)
                        .mapToDouble(
                            pixel ->
                                Byte.toUnsignedInt(images[index * SIDE * SIDE + pixel]) / 256.0)
                        .toArray(),
                    labels[index]))
        .toList();
  }

  private static byte[] unzipped(String name, int header) throws IOException {
    try (InputStream in = new GZIPInputStream(Files.newInputStream(Path.of(DATA, name)))) {
      in.skipNBytes(header);
      return in.readAllBytes();
    }
  }

  /** The share of the examples whose label has the highest score. */
  static String accuracy(List<Example> tests, List<double[]> scores) {
    long right =
        IntStream.range(0, tests.size())
            .filter(
                index ->
                    ArrayUtils.indexOf(scores.get(index), NumberUtils.max(scores.get(index)))
                        == tests.get(index).label)
            .count();
    return String.format(Locale.ROOT, "%.1f%%", 100.0 * right / tests.size());
  }
}
