package org.dithergen.bench;

import static java.util.stream.Collectors.joining;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.data.Decimal;
import org.dithergen.data.NumberFile;
import org.dithergen.data.Range;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * The pictures of docs/results/pulses.md: a Fashion-MNIST image's tone curve and its edges, through
 * the RTL.
 */
public final class Pictures {
  private static final String CURVE = "mix(0.8, x^2, x^3)";
  private static final String ROBERTS = "min(abs(a-d) + abs(b-c), 1)";
  private static final int SIDE = 28;
  private static final int ZOOM = 5;

  private Pictures() {}

  public static void main(String[] arguments) throws IOException {
    double[] image;
    try (NumberFile file =
        NumberFile.open(
            Path.of("/usr/share/datasets/fashion-mnist/t10k-images-idx3-ubyte.gz"),
            new Range(0, 1, ""),
            System.err::println)) {
      Iterator<double[]> images = file.iterator();
      images.next();
      image = images.next();
    }
    draw("gamma-input", image);
    compare(
        "gamma",
        CURVE,
        Arrays.stream(image).mapToObj(Decimal::of).collect(joining("\n", "x\n", "\n")));
    compare(
        "edges",
        ROBERTS,
        IntStream.range(0, image.length)
            .mapToObj(pixel -> square(image, pixel / SIDE, pixel % SIDE))
            .collect(joining("\n", "a,b,c,d\n", "\n")));
  }

  /** A pixel and those to its right and below, where the last row and column repeat. */
  private static String square(double[] image, int row, int column) {
    return IntStream.range(0, 4)
        .mapToObj(
            corner ->
                Decimal.of(
                    image[
                        Math.min(SIDE - 1, row + corner / 2) * SIDE
                            + Math.min(SIDE - 1, column + corner % 2)]))
        .collect(joining(","));
  }

  private static void compare(String name, String expression, String operands) throws IOException {
    Table table = new Table().row("scheme", "mean error", "RMS error");
    try (Scratch scratch = new Scratch().write(Map.of("pixels.csv", operands))) {
      for (String scheme : List.of("stochastic", "deterministic", "dither", "systematic")) {
        String csv =
            Run.dithergen(
                    "run circuit -N 16 --width 8 --scheme",
                    scheme,
                    "--expr",
                    Run.word(expression),
                    "--input",
                    scratch.folder().resolve("pixels.csv"))
                .ok();
        List<String> header = List.of(csv.lines().findFirst().orElseThrow().split(","));
        Function<String, double[]> column =
            title ->
                csv.lines()
                    .skip(1)
                    .mapToDouble(line -> Double.parseDouble(line.split(",")[header.indexOf(title)]))
                    .toArray();
        draw(name + "-" + scheme, column.apply("estimate"));
        draw(name + "-exact", column.apply("exact"));
        table.row(
            scheme,
            Spelling.number(StatUtils.mean(column.apply("error")), 2),
            Spelling.number(Math.sqrt(StatUtils.sumSq(column.apply("error")) / (SIDE * SIDE)), 2));
      }
    }
    System.out.println(table.markdown());
  }

  private static void draw(String name, double[] pixels) throws IOException {
    BufferedImage picture =
        new BufferedImage(SIDE * ZOOM, SIDE * ZOOM, BufferedImage.TYPE_BYTE_GRAY);
    for (int y = 0; y < picture.getHeight(); y++) {
      for (int x = 0; x < picture.getWidth(); x++) {
        picture
            .getRaster()
            .setSample(x, y, 0, Math.round(255 * pixels[y / ZOOM * SIDE + x / ZOOM]));
      }
    }
    ImageIO.write(picture, "png", Path.of("docs/images/" + name + ".png").toFile());
  }
}
