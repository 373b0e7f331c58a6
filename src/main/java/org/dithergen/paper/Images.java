package org.dithergen.paper;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.data.InputException;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.sim.ToolException;

/** Labelled 28×28 images of ten classes, from a folder of IDX files named as MNIST's are. */
final class Images {
  static final int PIXELS = 784;
  static final int CLASSES = 10;

  private static final Path DEBIAN_FASHION = Path.of("/usr/share/datasets/fashion-mnist");
  private static final int MOST_IMAGES = 200_000;

  private final List<byte[]> pixels = new ArrayList<>();
  private final int[] labels;

  /** Reads at most so many of the part "train" or "t10k". */
  Images(Path folder, String part, int limit, Consumer<String> notes) {
    Path file = find(folder, part + "-images", 3);
    boolean whole;
    try (NumberFile images =
        NumberFile.open(file, new Range(0, 1, "pixels are bytes, or numbers in [0, 1]"), notes)) {
      if (images.columns() != PIXELS) {
        throw images.misshapen("an image must have 28 x 28 pixels, not " + images.columns());
      }
      Iterator<double[]> rows = images.iterator();
      while (pixels.size() < Math.min(limit, MOST_IMAGES) && rows.hasNext()) {
        double[] row = rows.next();
        byte[] image = new byte[PIXELS];
        for (int i = 0; i < PIXELS; i++) {
          image[i] = (byte) (row[i] * 255 + 0.5);
        }
        pixels.add(image);
      }
      whole = !rows.hasNext();
    }
    double[][] classes =
        NumberFile.matrix(
            find(folder, part + "-labels", 1),
            new Range(0, CLASSES - 1, "there are ten classes"),
            MOST_IMAGES,
            notes);
    if (whole ? classes.length != size() : classes.length < size()) {
      throw new InputException(
          file
              + ": its number of images differs from the "
              + classes.length
              + " labels beside it; fetch both again");
    }
    labels = Arrays.stream(classes).limit(size()).mapToInt(row -> (int) row[0]).toArray();
  }

  /** The folder of Fashion-MNIST: the one that is given, or else Debian's. */
  static Path fashion(Optional<Path> given) {
    if (given.isEmpty() && !Files.isDirectory(DEBIAN_FASHION)) {
      throw new ToolException(
          "Fashion-MNIST is not installed; install Debian's dataset-fashion-mnist, run through sim/with-tools, or give --fashion-mnist DIR",
          null);
    }
    return given.orElse(DEBIAN_FASHION);
  }

  /** The file under any of the names that it is distributed with. */
  static Path find(Path folder, String stem, int dimensions) {
    return Stream.of("-", ".")
        .map(joint -> stem + joint + "idx" + dimensions + "-ubyte")
        .flatMap(name -> Stream.of(folder.resolve(name + ".gz"), folder.resolve(name)))
        .filter(Files::isRegularFile)
        .findFirst()
        .orElseThrow(
            () ->
                new InputException(
                    folder
                        + ": there is no "
                        + stem
                        + "-idx"
                        + dimensions
                        + "-ubyte or .gz here; name the folder with the four IDX files"));
  }

  int size() {
    return pixels.size();
  }

  double[] image(int index) {
    byte[] bytes = pixels.get(index);
    double[] values = new double[PIXELS];
    for (int i = 0; i < PIXELS; i++) {
      values[i] = Byte.toUnsignedInt(bytes[i]) / 255.0;
    }
    return values;
  }

  int label(int index) {
    return labels[index];
  }
}
