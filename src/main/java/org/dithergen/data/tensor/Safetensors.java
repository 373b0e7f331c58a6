package org.dithergen.data.tensor;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.JsonWriter;
import com.google.gson.stream.MalformedJsonException;
import java.io.BufferedOutputStream;
import java.io.BufferedWriter;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import org.apache.commons.io.input.BoundedInputStream;
import org.dithergen.data.InputException;
import org.dithergen.text.Spelling;

/**
 * The safetensors format: the length of a JSON header, that header, and then every tensor's bytes
 * with no gap.
 */
final class Safetensors {
  private static final String METADATA = "__metadata__";

  /** The format's own limit. */
  private static final int MOST_HEADER_BYTES = 100_000_000;

  private final Path file;
  private final Path plain;
  private final long start;
  private final Map<String, String> metadata = new LinkedHashMap<>();
  private final List<Placed> placed = new ArrayList<>();

  private record Placed(Tensor tensor, long begin, long end) {}

  private Safetensors(Path file, Path plain, long start) {
    this.file = file;
    this.plain = plain;
    this.start = start;
  }

  static TensorFile read(Path file, Path plain) throws IOException {
    try (InputStream in = Files.newInputStream(plain)) {
      long length =
          ByteBuffer.wrap(in.readNBytes(Long.BYTES)).order(ByteOrder.LITTLE_ENDIAN).getLong();
      Safetensors reader = new Safetensors(file, plain, Long.BYTES + length);
      if (length > MOST_HEADER_BYTES || reader.start > Files.size(plain)) {
        throw reader.damaged(
            "its header claims to be "
                + length
                + " bytes long, which is past "
                + (length > MOST_HEADER_BYTES ? "the format's limit" : "the end of the file"));
      }
      try (JsonReader json =
          new JsonReader(
              new InputStreamReader(
                  BoundedInputStream.builder().setInputStream(in).setMaxCount(length).get(),
                  UTF_8.newDecoder()))) {
        json.setStrictness(Strictness.STRICT);
        reader.parse(json);
      } catch (MalformedJsonException
          | EOFException
          | CharacterCodingException
          | IllegalStateException
          | NumberFormatException e) {
        throw reader.damaged("its header is not the JSON that safetensors has");
      }
      return new TensorFile(
          TensorFile.Kind.SAFETENSORS, reader.inOrder(), reader.metadata, List.of());
    }
  }

  private void parse(JsonReader json) throws IOException {
    Set<String> names = new HashSet<>();
    json.beginObject();
    while (json.hasNext()) {
      String name = json.nextName();
      if (!names.add(name)) {
        throw damaged("its header names " + Spelling.quoted(name) + " twice");
      }
      if (!name.equals(METADATA)) {
        placed.add(tensor(name, json));
      } else if (json.peek() == JsonToken.NULL) {
        json.nextNull();
      } else {
        json.beginObject();
        while (json.hasNext()) {
          // Many tensors of codes have the same note.
          metadata.put(json.nextName(), json.nextString().intern());
        }
        json.endObject();
      }
    }
    json.endObject();
    if (json.peek() != JsonToken.END_DOCUMENT) {
      throw new MalformedJsonException("text after the header");
    }
  }

  private Placed tensor(String name, JsonReader json) throws IOException {
    String dtype = null;
    List<Long> sizes = null;
    List<Long> offsets = List.of();
    json.beginObject();
    while (json.hasNext()) {
      switch (json.nextName()) {
        case "dtype" -> dtype = json.nextString();
        case "shape" -> sizes = numbers(json);
        case "data_offsets" -> offsets = numbers(json);
        default -> json.skipValue();
      }
    }
    json.endObject();
    String which = "tensor " + Spelling.quoted(name);
    if (dtype == null || sizes == null || offsets.size() != 2) {
      throw damaged(which + " lacks its dtype, its shape or its two offsets");
    }
    Optional<ElementType> type = ElementType.ofSafetensors(dtype);
    if (type.isEmpty()) {
      throw new InputException(
          "%s: %s has the dtype %s, which dithergen does not know; save it as F32, or as an integer"
              .formatted(file, which, Spelling.quoted(dtype)));
    }
    long begin = offsets.get(0);
    Tensor tensor =
        new Tensor(
            name,
            type.get(),
            Tensor.shape(file + ", " + which, sizes.stream().map(BigInteger::valueOf).toList()),
            Tensor.Storage.PLAIN,
            () -> Channels.newInputStream(FileChannel.open(plain).position(start + begin)));
    if (tensor.bytes() != offsets.get(1) - begin
        || tensor.elements() * type.get().bits() % Byte.SIZE != 0) {
      throw damaged(
          "%s claims %s of %s, which do not fill its %s bytes"
              .formatted(which, sizes, dtype, offsets.get(1) - begin));
    }
    return new Placed(tensor, begin, offsets.get(1));
  }

  private static List<Long> numbers(JsonReader json) throws IOException {
    List<Long> numbers = new ArrayList<>();
    json.beginArray();
    while (json.hasNext()) {
      numbers.add(json.nextLong());
    }
    json.endArray();
    return numbers;
  }

  private List<Tensor> inOrder() throws IOException {
    placed.sort(Comparator.comparingLong(Placed::begin).thenComparingLong(Placed::end));
    long end = 0;
    for (Placed next : placed) {
      if (next.begin != end) {
        throw damaged(
            "tensor %s starts at byte %s of the data, and not at %s"
                .formatted(Spelling.quoted(next.tensor.name()), next.begin, end));
      }
      end = next.end;
    }
    if (start + end != Files.size(plain)) {
      throw damaged(
          "its header claims %s bytes of data, but %s follow it"
              .formatted(end, Files.size(plain) - start));
    }
    return placed.stream().map(Placed::tensor).toList();
  }

  private InputException damaged(String cause) {
    return new InputException(file + ": " + cause + "; copy or export it again");
  }

  /** Whether a tensor can have this name. */
  static boolean allows(String name) {
    return !name.equals(METADATA);
  }

  private static int alignment(Tensor tensor) {
    return Math.max(1, tensor.type().bits() / Byte.SIZE);
  }

  /**
   * The parts of the data go by this number. There is just one, unless the tensors' order would
   * leave one of them at no multiple of its elements' size; the widest elements then come first.
   */
  private static ToIntFunction<Tensor> parts(List<Tensor> tensors) {
    long end = 0;
    for (Tensor tensor : tensors) {
      if (end % alignment(tensor) != 0) {
        return other -> -alignment(other);
      }
      end += tensor.bytes();
    }
    return other -> 0;
  }

  /** The bodies are asked for in the tensors' order, wherever they then lie. */
  static void write(TensorFile contents, Function<Tensor, TensorWriter.Body> bodies, Path file)
      throws IOException {
    ToIntFunction<Tensor> part = parts(contents.tensors());
    try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE);
        OutputStream out =
            new BufferedOutputStream(Channels.newOutputStream(channel.position(Long.BYTES)))) {
      Map<Integer, Long> places = writeHeader(contents, part, out);
      long length = channel.position() - Long.BYTES;
      if (length > MOST_HEADER_BYTES - Long.BYTES) {
        throw new InputException(
            "the output's header would take %s bytes, which is past the limit of safetensors; split the tensors over several files"
                .formatted(length));
      }
      int padding = Math.floorMod(-length, Long.BYTES);
      out.write(" ".repeat(padding).getBytes(UTF_8));
      out.flush();
      channel.position(0);
      out.write(
          ByteBuffer.allocate(Long.BYTES)
              .order(ByteOrder.LITTLE_ENDIAN)
              .putLong(length + padding)
              .array());
      for (Tensor tensor : contents.tensors()) {
        out.flush();
        long end = places.merge(part.applyAsInt(tensor), tensor.bytes(), Long::sum);
        channel.position(Long.BYTES + length + padding + end - tensor.bytes());
        bodies.apply(tensor).writeTo(out);
      }
    }
  }

  /** Returns where each part of the data starts. */
  private static Map<Integer, Long> writeHeader(
      TensorFile contents, ToIntFunction<Tensor> part, OutputStream out) throws IOException {
    Map<Integer, Long> starts = new HashMap<>();
    JsonWriter json =
        new JsonWriter(new BufferedWriter(new OutputStreamWriter(out, UTF_8))).beginObject();
    if (!contents.metadata().isEmpty()) {
      json.name(METADATA).beginObject();
      for (Map.Entry<String, String> entry : contents.metadata().entrySet()) {
        json.name(entry.getKey()).value(entry.getValue());
      }
      json.endObject();
    }
    long end = 0;
    for (Tensor tensor :
        contents.tensors().stream().sorted(Comparator.comparingInt(part)).toList()) {
      starts.putIfAbsent(part.applyAsInt(tensor), end);
      json.name(tensor.name())
          .beginObject()
          .name("dtype")
          .value(tensor.type().safetensors())
          .name("shape")
          .beginArray();
      for (long size : tensor.shape()) {
        json.value(size);
      }
      json.endArray()
          .name("data_offsets")
          .beginArray()
          .value(end)
          .value(end + tensor.bytes())
          .endArray()
          .endObject();
      end += tensor.bytes();
    }
    json.endObject().flush();
    return starts;
  }
}
