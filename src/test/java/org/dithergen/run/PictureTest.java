package org.dithergen.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import java.util.zip.DeflaterOutputStream;
import javax.imageio.ImageIO;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.data.media.Picture;
import org.dithergen.data.media.Png;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** PNG files through frame-rate control. The test writes their bytes itself. */
class PictureTest {
  private static final int COLUMNS = 7;
  private static final int ROWS = 5;

  @TempDir private Path folder;

  private static byte[] chunk(String name, byte[] content) {
    byte[] named = ArrayUtils.addAll(name.getBytes(StandardCharsets.US_ASCII), content);
    CRC32 sum = new CRC32();
    sum.update(named);
    return ByteBuffer.allocate(named.length + 8)
        .putInt(content.length)
        .put(named)
        .putInt((int) sum.getValue())
        .array();
  }

  /** Given PNG's colour type, and each sample by its pixel and its band. */
  private static byte[] png(
      int statedRows, int depth, int type, IntBinaryOperator sample, byte[]... chunks)
      throws IOException {
    int bands = new int[] {1, 0, 3, 1, 2, 0, 4}[type];
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      for (int i = 0; i < ROWS * COLUMNS * bands; i++) {
        out.write(new byte[i % (COLUMNS * bands) == 0 ? 1 : 0]);
        for (int shift = depth - 8; shift >= 0; shift -= 8) {
          out.write(sample.applyAsInt(i / bands, i % bands) >> shift);
        }
      }
    }
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.write(HexFormat.of().parseHex("89504e470d0a1a0a"));
    file.write(
        chunk(
            "IHDR",
            ByteBuffer.allocate(13)
                .putInt(COLUMNS)
                .putInt(statedRows)
                .put((byte) depth)
                .put((byte) type)
                .array()));
    for (byte[] chunk : chunks) {
      file.write(chunk);
    }
    file.write(chunk("IDAT", packed.toByteArray()));
    file.write(chunk("IEND", new byte[0]));
    return file.toByteArray();
  }

  private Run run(String options, byte[] file) throws IOException {
    return Run.dithergen(
        "run frc " + options + " --input",
        Files.write(folder.resolve("in.png"), file),
        "-o",
        folder.resolve("out"));
  }

  private int[] samples(String name) throws IOException {
    return ImageIO.read(folder.resolve("out/" + name).toFile())
        .getRaster()
        .getPixels(0, 0, COLUMNS, ROWS, new int[COLUMNS * ROWS * 3]);
  }

  private static int code(int pixel, int band) {
    return (29 * pixel + 301 * band) % 1021;
  }

  @Test
  void theFramesOfADeepPictureAddUpToItAndSoDoesTheirMean() throws IOException {
    Run run = run("--simulator builtin", png(ROWS, 16, 2, (pixel, band) -> code(pixel, band) << 6));
    assertThat(run.ok() + run.err())
        .contains("top 10 of the picture's 16 bits", "4 frames of 7 by 5", "within 0 steps");
    int[] sums = new int[COLUMNS * ROWS * 3];
    for (int frame = 1; frame <= 4; frame++) {
      int[] shown = samples("frame-" + frame + ".png");
      Arrays.setAll(sums, i -> sums[i] + shown[i]);
    }
    assertThat(sums)
        .isEqualTo(IntStream.range(0, sums.length).map(i -> code(i / 3, i % 3)).toArray());
    assertThat(samples("mean.png"))
        .isEqualTo(Arrays.stream(sums).map(sum -> (int) Math.round(sum * 257 / 4.0)).toArray());
  }

  @Test
  void aGreyPictureIsTheSameHoweverItWasSaved() throws IOException {
    IntBinaryOperator grey = (pixel, band) -> 7 * pixel + 3;
    byte[] palette = new byte[3 * 256];
    IntStream.range(0, palette.length).forEach(i -> palette[i] = (byte) (255 - i / 3));
    String options = "--width 8 --lanes 3 --simulator model";
    run(options, png(ROWS, 8, 0, grey)).ok();
    int[] expected = samples("frame-3.png");
    assertThat(expected[3 * 20] / 255.0 * 63).isCloseTo(143 / 4.0, within(1.0));
    for (byte[] variant :
        List.of(
            png(ROWS, 8, 2, grey, chunk("gAMA", new byte[] {0, 1, 0, 0})),
            png(ROWS, 16, 0, (pixel, band) -> 257 * grey.applyAsInt(pixel, band)),
            png(
                ROWS,
                8,
                3,
                (pixel, band) -> 255 - grey.applyAsInt(pixel, band),
                chunk("PLTE", palette)),
            png(ROWS, 8, 4, (pixel, band) -> band == 1 ? 255 : grey.applyAsInt(pixel, band)))) {
      Run run = run(options, variant);
      assertThat(run.ok() + run.err()).doesNotContain("transparency");
      assertThat(samples("frame-3.png")).isEqualTo(expected);
    }
    assertThat(run(options, png(ROWS, 8, 6, grey)).err()).contains("transparency");
    assertThat(samples("frame-3.png")).isEqualTo(expected);
  }

  @Test
  void aPictureThatIsDamagedOrTooLargeGetsOneLine() throws IOException {
    byte[] good = png(ROWS, 8, 2, PictureTest::code);
    byte[] flipped = good.clone();
    flipped[23]--;
    for (byte[] bad :
        List.of(
            Arrays.copyOf(good, 10),
            Arrays.copyOf(good, good.length - 12),
            flipped,
            png(ROWS + 1, 8, 2, PictureTest::code),
            png(0, 8, 2, PictureTest::code))) {
      run("--bits 6", bad).refused("in.png: ", "cut short or damaged");
    }
    run("--bits 6", png((1 << 24) / COLUMNS + 1, 8, 0, PictureTest::code))
        .refused("may have 16777216 pixels");
    run("--lanes 1", good).refused("--lanes 3");
    Run.dithergen("run frc --input", folder.resolve("in.png")).refused("name a folder");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void runningAgainReplacesItsOwnFramesAndNoOthers() throws IOException {
    byte[] file = png(ROWS, 8, 0, PictureTest::code);
    run("--bits 5 --simulator model", file).ok();
    Path mine = Files.writeString(folder.resolve("out/frame-9.png"), "mine");
    run("--bits 7 --simulator model", file).ok();
    assertThat(folder.resolve("out").toFile().list())
        .containsExactlyInAnyOrder(
            "frame-1.png",
            "frame-2.png",
            "frame-9.png",
            "mean.png",
            "index.html",
            "dithergen-report.txt");
    assertThat(mine).hasContent("mine");
  }

  @Test
  void aTableHasBothMarks() throws IOException {
    Path table =
        Files.writeString(
            folder.resolve("x.csv"), "x,in_last,in_first\n" + "5,0,1\n6,1,0\n".repeat(4));
    List<String> rows =
        Run.dithergen("run frc --lanes 1 --codes --simulator builtin --input", table)
            .ok()
            .lines()
            .toList();
    assertThat(rows.get(0)).isEqualTo("result,out_first,out_last");
    assertThat(Stream.of(1, 3, 5, 7).map(rows::get))
        .containsExactlyInAnyOrder("1,1,0", "1,1,0", "1,1,0", "2,1,0");
    assertThat(Stream.of(2, 4, 6, 8).map(rows::get))
        .containsExactlyInAnyOrder("1,0,1", "1,0,1", "2,0,1", "2,0,1");
  }

  @Test
  void codesAtTheBottomOfSixteenBitsGetAWarning() throws IOException {
    Path low =
        Files.write(
            folder.resolve("low.png"), Png.of(new Picture(4, 4, 1, 16, place -> 60 * place)));
    assertThat(
            Run.dithergen("run frc --simulator model --input", low, "-o", folder.resolve("frames"))
                .err())
        .contains("multiply them by 64");
  }
}
