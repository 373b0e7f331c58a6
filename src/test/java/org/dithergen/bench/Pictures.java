package org.dithergen.bench;

import static java.util.stream.Collectors.joining;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import javax.imageio.ImageIO;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.io.Decimal;
import org.dithergen.io.NumberFile;
import org.dithergen.io.Range;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** The pictures of docs/circuits.md: a tone curve on a Fashion-MNIST image, through the RTL. */
public final class Gamma {
  private static final String CURVE = "mix(0.8, x^2, x^3)";
  private static final int SIDE = 28;
  private static final int ZOOM = 5;

  private Gamma() {}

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
    draw("input", image);
    Table table = new Table().row("scheme", "mean error", "RMS error");
    try (Scratch scratch =
        new Scratch()
            .write(
                Map.of(
                    "pixels.csv",
                    Arrays.stream(image)
                        .mapToObj(Decimal::of)
                        .collect(joining("\n", "x\n", "\n"))))) {
      for (String scheme : List.of("stochastic", "deterministic", "dither", "systematic")) {
        String csv =
            Run.dithergen(
                    "run circuit -N 16 --width 8 --scheme",
                    scheme,
                    "--expr",
                    Run.word(CURVE),
                    "--input",
                    scratch.folder().resolve("pixels.csv"))
                .ok();
        IntFunction<double[]> column =
            index ->
                csv.lines()
                    .skip(1)
                    .mapToDouble(line -> Double.parseDouble(line.split(",")[index]))
                    .toArray();
        draw(scheme, column.apply(2));
        draw("exact", column.apply(3));
        table.row(
            scheme,
            Spelling.number(StatUtils.mean(column.apply(4)), 2),
            Spelling.number(Math.sqrt(StatUtils.sumSq(column.apply(4)) / image.length), 2));
      }
    }
    System.out.print(table.markdown());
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
    ImageIO.write(picture, "png", Path.of("docs/images/gamma-" + name + ".png").toFile());
  }
}
