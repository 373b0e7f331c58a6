package org.dithergen.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dithergen.data.tensor.Checkpoint;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.Workspace;

/**
 * Tensor files laid out byte by byte from the formats' specifications, with none of the product's
 * code.
 */
public final class TensorFiles {
  private TensorFiles() {}

  public static byte[] floats(float... values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Float.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asFloatBuffer().put(values);
    return bytes.array();
  }

  public static byte[] doubles(double... values) {
    ByteBuffer bytes =
        ByteBuffer.allocate(Double.BYTES * values.length).order(ByteOrder.LITTLE_ENDIAN);
    bytes.asDoubleBuffer().put(values);
    return bytes.array();
  }

  public static byte[] hex(String digits) {
    return HexFormat.of().parseHex(digits.replace(" ", ""));
  }

  public static float[] gaussian(int count) {
    SplittableRandom random = new SplittableRandom(1);
    float[] values = new float[count];
    for (int i = 0; i < count; i++) {
      values[i] = (float) random.nextGaussian();
    }
    return values;
  }

  public static byte[] npy(String descr, boolean fortran, String shape, byte[] data) {
    String text =
        "{'descr': %s, 'fortran_order': %s, 'shape': (%s), }"
            .formatted(
                descr.startsWith("[") ? descr : "'" + descr + "'",
                fortran ? "True" : "False",
                shape);
    text += " ".repeat(63 - (10 + text.length()) % 64) + "\n";
    return ByteBuffer.allocate(10 + text.length() + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(hex("934e554d50590100"))
        .putShort((short) text.length())
        .put(text.getBytes(ISO_8859_1))
        .put(data)
        .array();
  }

  /** The header has single quotes for double ones. */
  public static byte[] safetensors(String header, byte[] data) {
    byte[] text = header.replace('\'', '"').getBytes(UTF_8);
    byte[] padding = " ".repeat(-text.length & 7).getBytes(UTF_8);
    return ByteBuffer.allocate(8 + text.length + padding.length + data.length)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putLong(text.length + padding.length)
        .put(text)
        .put(padding)
        .put(data)
        .array();
  }

  /** A vector of a safetensors file; with a length below 0, a scalar. */
  public record Vector(String name, String dtype, int length, byte[] data) {}

  public static byte[] safetensors(Vector... vectors) {
    StringJoiner header = new StringJoiner(",", "{", "}");
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (Vector vector : vectors) {
      header.add(
          "'%s':{'dtype':'%s','shape':[%s],'data_offsets':[%s,%s]}"
              .formatted(
                  vector.name,
                  vector.dtype,
                  vector.length < 0 ? "" : vector.length,
                  data.size(),
                  data.size() + vector.data.length));
      data.writeBytes(vector.data);
    }
    return safetensors(header.toString(), data.toByteArray());
  }

  /** Members in this order. */
  public static byte[] zip(int method, List<Map.Entry<String, byte[]>> members) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> member : members) {
        ZipEntry entry = new ZipEntry(member.getKey());
        CRC32 sum = new CRC32();
        sum.update(member.getValue());
        entry.setMethod(method);
        entry.setSize(member.getValue().length);
        entry.setCrc(sum.getValue());
        zip.putNextEntry(entry);
        zip.write(member.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** A safetensors file without the notes that --codes leaves in it. */
  public static byte[] withoutNotes(byte[] file) {
    int end = 8 + (int) ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getLong();
    JsonObject header =
        JsonParser.parseString(new String(file, 8, end - 8, UTF_8)).getAsJsonObject();
    assertThat(header.remove("__metadata__").getAsJsonObject().keySet())
        .allMatch(key -> key.startsWith("dithergen:"));
    return safetensors(header.toString(), Arrays.copyOfRange(file, end, file.length));
  }

  /** Each tensor of a file or a folder, as its type, its shape and its bytes. */
  public static Map<String, String> contents(Path path) throws IOException {
    Map<String, String> contents = new TreeMap<>();
    try (Workspace workspace = new Workspace()) {
      for (Tensor tensor : Checkpoint.read(path, workspace, note -> {}).whole().tensors()) {
        try (InputStream in = tensor.data().open()) {
          contents.put(
              tensor.name(),
              tensor.type().name()
                  + tensor.shape()
                  + HexFormat.of().formatHex(in.readNBytes((int) tensor.bytes())));
        }
      }
    }
    return contents;
  }
}
