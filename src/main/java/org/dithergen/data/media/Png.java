package org.dithergen.data.media;

import java.awt.Transparency;
import java.awt.color.ColorSpace;
import java.awt.image.BufferedImage;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.DataBuffer;
import java.awt.image.IndexColorModel;
import java.awt.image.Raster;
import java.awt.image.WritableRaster;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.zip.CRC32;
import javax.imageio.IIOException;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.MemoryCacheImageInputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import org.dithergen.data.InputException;
import org.dithergen.data.InputFile;
import org.dithergen.data.Text;

/**
 * Reads and writes PNG files with Java's own codec. Samples are taken as they are, with no colour
 * profile.
 */
public final class Png {
  /** The most pixels of a picture. */
  private static final int MOST_PIXELS = 1 << 24;

  private static final int MOST_BYTES = 1 << 28;
  private static final int SIGNATURE = 8;

  /** A chunk's length, name and checksum. */
  private static final int AROUND_CHUNK = 12;

  private Png() {}

  /** The notes are told of what is left out. */
  public static Picture read(InputFile file, Consumer<String> notes) {
    Path name = file.name();
    try {
      ByteBuffer start = ByteBuffer.wrap(Text.peek(file.bytes(), SIGNATURE + 16));
      if (start.limit() == SIGNATURE + 16) {
        long columns = Integer.toUnsignedLong(start.getInt(SIGNATURE + 8));
        long rows = Integer.toUnsignedLong(start.getInt(SIGNATURE + 12));
        if ((double) columns * (double) rows > MOST_PIXELS) {
          throw new InputException(
              "%s: a picture may have %s pixels, and this has %s by %s; crop it"
                  .formatted(name, MOST_PIXELS, columns, rows));
        }
      }
      byte[] bytes = file.bytes().readNBytes(MOST_BYTES);
      if (!isWhole(bytes)) {
        throw new EOFException();
      }
      return picture(
          decode(bytes), () -> notes.accept("note: the transparency of " + name + " is left out"));
    } catch (IOException e) {
      throw InputException.reading(name, e);
    }
  }

  /** The codec checks neither the checksums nor that the file has its end. */
  private static boolean isWhole(byte[] bytes) {
    ByteBuffer file = ByteBuffer.wrap(bytes);
    for (int at = SIGNATURE;
        at <= bytes.length - AROUND_CHUNK;
        at += AROUND_CHUNK + file.getInt(at)) {
      int length = file.getInt(at);
      if (length < 0 || length > bytes.length - AROUND_CHUNK - at) {
        return false;
      }
      CRC32 sum = new CRC32();
      sum.update(bytes, at + 4, length + 4);
      if ((int) sum.getValue() != file.getInt(at + 8 + length)) {
        return false;
      }
      if (new String(bytes, at + 4, 4, StandardCharsets.ISO_8859_1).equals("IEND")) {
        return true;
      }
    }
    return false;
  }

  private static BufferedImage decode(byte[] bytes) throws IOException {
    ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
    try (MemoryCacheImageInputStream in =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(bytes))) {
      reader.setInput(in, true, true);
      return reader.read(0);
    } catch (IIOException damaged) {
      throw new EOFException(damaged.getMessage());
    } finally {
      reader.dispose();
    }
  }

  private static Picture picture(BufferedImage image, Runnable onTransparency) {
    Raster raster = image.getRaster();
    int columns = image.getWidth();
    int rows = image.getHeight();
    ColorModel model = image.getColorModel();
    if (model.hasAlpha()
        && IntStream.range(0, columns * rows)
            .anyMatch(
                pixel ->
                    model.getAlpha(raster.getDataElements(pixel % columns, pixel / columns, null))
                        < 255)) {
      onTransparency.run();
    }
    if (model instanceof IndexColorModel palette) {
      boolean grey =
          IntStream.range(0, palette.getMapSize())
              .allMatch(
                  i ->
                      palette.getRed(i) == palette.getGreen(i)
                          && palette.getRed(i) == palette.getBlue(i));
      int colours = grey ? 1 : 3;
      return new Picture(
          columns,
          rows,
          colours,
          Byte.SIZE,
          place ->
              palette.getRGB(
                          raster.getSample(place / colours % columns, place / colours / columns, 0))
                      >> (16 - 8 * (place % colours))
                  & 0xff);
    }
    int colours = model.getNumColorComponents();
    return new Picture(
        columns,
        rows,
        colours,
        model.getComponentSize(0),
        place ->
            raster.getSample(
                place / colours % columns, place / colours / columns, place % colours));
  }

  /** In 8 bits, or else in 16. */
  public static byte[] of(Picture picture) {
    Picture wide = picture.inBits(picture.bits <= Byte.SIZE ? Byte.SIZE : Short.SIZE);
    ColorModel model =
        new ComponentColorModel(
            ColorSpace.getInstance(wide.colours == 1 ? ColorSpace.CS_GRAY : ColorSpace.CS_sRGB),
            false,
            false,
            Transparency.OPAQUE,
            wide.bits == Byte.SIZE ? DataBuffer.TYPE_BYTE : DataBuffer.TYPE_USHORT);
    WritableRaster raster = model.createCompatibleWritableRaster(wide.columns, wide.rows);
    for (int place = 0; place < wide.pixels() * wide.colours; place++) {
      int pixel = place / wide.colours;
      raster.setSample(
          pixel % wide.columns, pixel / wide.columns, place % wide.colours, wide.sample(place));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (MemoryCacheImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      ImageIO.write(new BufferedImage(model, raster, false, null), "png", out);
    } catch (IOException e) {
      throw new IllegalStateException("writing into memory cannot fail", e);
    }
    return bytes.toByteArray();
  }
}
