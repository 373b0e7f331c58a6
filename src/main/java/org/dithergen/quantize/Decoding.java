package org.dithergen.quantize;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.zip.ZipException;
import org.apache.commons.io.IOUtils;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.Checkpoint;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.TensorFile;
import org.dithergen.data.tensor.TensorWriter;
import org.dithergen.data.tensor.Workspace;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.ScaledFormat;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.NumberFormat;
import org.dithergen.text.Progress;
import org.dithergen.text.Spelling;

/** Turns a checkpoint of codes back into the values that quantize writes without --codes. */
public final class Decoding {
  private final Path source;
  private final TensorFile.Kind kind;
  private final Progress progress;
  private final Map<String, Tensor> tensors = new HashMap<>();
  private final Map<String, CodesNote> notes = new LinkedHashMap<>();

  /** The names of the scales and the factors, which are used up. */
  private final Set<String> companions = new HashSet<>();

  private final byte[] bytes = Codec.room(Chunk.CAPACITY);
  private final float[] elements = new float[Chunk.CAPACITY];
  private final int[] codes = new int[Chunk.CAPACITY];
  private final Values values = new Values(Chunk.CAPACITY);

  private Decoding(Checkpoint checkpoint, TensorFile.Kind kind, Progress progress) {
    this.kind = kind;
    this.progress = progress;
    source = checkpoint.source();
    TensorFile contents = checkpoint.whole();
    contents.tensors().forEach(tensor -> tensors.put(tensor.name(), tensor));
    for (Tensor tensor : contents.tensors()) {
      String text = contents.metadata().get(TensorFile.NOTE + tensor.name());
      if (text != null) {
        notes.put(
            tensor.name(),
            checked(
                tensor,
                CodesNote.parse(source + ": the note on " + Spelling.quoted(tensor.name()), text)));
      }
    }
    if (notes.isEmpty()) {
      throw new InputException(
          source
              + ": it does not say what any of its tensors are codes of; --decode takes a .safetensors or .npz as quantize --codes writes it");
    }
  }

  /** Writes the output, whole or not at all, and returns a line on what was done. */
  public static String run(Path input, Path output, Progress progress, Consumer<String> notes)
      throws IOException {
    TensorFile.Kind kind = Checkpoint.kindWritten(input, output);
    try (Workspace workspace = new Workspace()) {
      Checkpoint checkpoint = Checkpoint.read(input, workspace, notes);
      Decoding decoding = new Decoding(checkpoint, kind, progress);
      Set<String> names = decoding.notes.keySet();
      progress.start(
          "decode", names.stream().mapToLong(name -> decoding.tensor(name).elements()).sum());
      checkpoint.write(output, decoding::changed, decoding::body, workspace, notes);
      return "%s: %s tensor(s) decoded from %s\n"
          .formatted(
              output,
              names.size(),
              decoding.notes.values().stream()
                  .map(note -> note.format().toString())
                  .distinct()
                  .collect(joining(", ")));
    } catch (EOFException | ZipException e) {
      throw InputException.reading(input, e);
    } finally {
      progress.finish();
    }
  }

  private Tensor tensor(String name) {
    return requireNonNull(tensors.get(name));
  }

  private CodesNote checked(Tensor tensor, CodesNote note) {
    NumberFormat format = note.format().elements();
    String name = tensor.name();
    require(
        name,
        tensor.shape(),
        type ->
            type.format().equals(Optional.of(format))
                || type.equals(ElementType.integer(format.bits(), format instanceof FixedFormat)));
    note.scales()
        .ifPresent(
            tile ->
                companion(
                    CodesNote.scalesOf(name),
                    TileGrid.of(tensor, tile),
                    type -> type.bits() == Byte.SIZE));
    note.factors()
        .ifPresent(
            tile ->
                companion(
                    note.factorsOf(name), TileGrid.of(tensor, tile), ElementType.F32::equals));
    return note;
  }

  private void companion(String name, TileGrid grid, Predicate<ElementType> suits) {
    require(name, grid.shape(), suits);
    companions.add(name);
  }

  private void require(String name, List<Long> shape, Predicate<ElementType> suits) {
    Tensor found = tensors.get(name);
    if (found == null || !found.shape().equals(shape) || !suits.test(found.type())) {
      throw new InputException(
          "%s: the tensor %s %s; write the codes again with quantize --codes"
              .formatted(
                  source,
                  Spelling.quoted(name),
                  found == null
                      ? "is missing"
                      : "has not the type or the shape that it was written with"));
    }
  }

  private TensorFile changed(TensorFile shard) {
    Map<String, String> metadata = new LinkedHashMap<>(shard.metadata());
    metadata.keySet().removeIf(key -> key.startsWith(TensorFile.NOTE));
    return new TensorFile(
        kind,
        shard.tensors().stream()
            .filter(tensor -> !companions.contains(tensor.name()))
            .map(
                tensor ->
                    Optional.ofNullable(notes.get(tensor.name()))
                        .map(note -> tensor.as(kind.nearest(note.type())))
                        .orElse(tensor))
            .toList(),
        metadata,
        List.of());
  }

  private TensorWriter.Body body(Tensor written) {
    CodesNote note = notes.get(written.name());
    return note == null
        ? TensorWriter.Body.of(written)
        : out -> decode(tensor(written.name()), note, written.type(), out);
  }

  private void decode(Tensor tensor, CodesNote note, ElementType type, OutputStream out)
      throws IOException {
    String name = tensor.name();
    ScaleFormat format = note.format().scaled().map(ScaledFormat::scale).orElse(ScaleFormat.E8M0);
    boolean stored = note.factors().isPresent() && note.given().isEmpty();
    Restoring restoring = Restoring.of(note.given().orElse(1), type);
    try (InputStream in = tensor.data().open();
        DataInputStream scaleCodes = open(CodesNote.scalesOf(name), note.scales().isPresent());
        DataInputStream inverses = open(note.factorsOf(name), stored)) {
      TileCursor scales =
          new TileCursor(
              TileGrid.of(tensor, note.scales().orElse(Tile.TENSOR)),
              () -> note.scales().isPresent() ? format.decode(scaleCodes.readUnsignedByte()) : 1);
      TileCursor factors =
          new TileCursor(
              TileGrid.of(tensor, note.factors().orElse(Tile.TENSOR)),
              () -> stored ? Float.intBitsToFloat(Integer.reverseBytes(inverses.readInt())) : 1);
      for (long left = tensor.elements(); left > 0; left -= Chunk.CAPACITY) {
        int count = (int) Math.min(left, Chunk.CAPACITY);
        IOUtils.readFully(in, bytes, 0, Codec.bytes(tensor.type(), count));
        unpack(tensor, note.format().elements(), count);
        for (int done = 0; done < count; ) {
          int run = scales.run(factors.run(count - done));
          restoring.apply(
              elements, done, scales.pass(run) * factors.pass(run), values.doubles, done, run);
          done += run;
        }
        Codec.encode(type, values, count, codes, bytes);
        out.write(bytes, 0, Codec.bytes(type, count));
        progress.advance(count);
      }
    }
  }

  private DataInputStream open(String name, boolean needed) throws IOException {
    return new DataInputStream(
        needed
            ? new BufferedInputStream(tensor(name).data().open())
            : InputStream.nullInputStream());
  }

  private void unpack(Tensor tensor, NumberFormat format, int count) {
    Codec.unpack(tensor.type(), bytes, count, codes);
    boolean signed = format instanceof FixedFormat;
    int spare = Integer.SIZE - tensor.type().bits();
    long half = 1L << (format.bits() - 1);
    double step = format.step(0);
    for (int i = 0; i < count; i++) {
      long code = signed ? codes[i] << spare >> spare : Integer.toUnsignedLong(codes[i]);
      if (code < -half || code >= (signed ? half : 2 * half)) {
        throw new InputException(
            "%s: the tensor %s holds %s, which is no code of %s; write the codes again with quantize --codes"
                .formatted(source, Spelling.quoted(tensor.name()), code, format));
      }
      elements[i] = (float) (signed ? code * step : format.decode(code));
    }
  }
}
