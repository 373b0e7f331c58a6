package org.dithergen.data.tensor;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.data.FileEnding;
import org.dithergen.data.InputException;
import org.dithergen.data.NpyHeader;
import org.dithergen.support.Words;

/**
 * What a file holds.
 *
 * @param tensors in the order of their data
 * @param metadata what safetensors keeps under {@code __metadata__}. Of that, an .npz has only the
 *     notes on its tensors
 * @param columns the header of a text table
 */
public record TensorFile(
    Kind kind, List<Tensor> tensors, Map<String, String> metadata, List<String> columns) {
  /** With a tensor's name after it, the key of dithergen's own note on that tensor. */
  public static final String NOTE = "dithergen:";

  private static final int START_BYTES = 64;

  /** The kinds of file, with the endings of their names. */
  public enum Kind {
    NPY,
    NPZ,
    SAFETENSORS,
    CSV,
    TSV,
    TXT;

    /** The kind that a name promises, with or without .gz. */
    public static Optional<Kind> of(Path file) {
      String format = FileEnding.of(file).format();
      return Stream.of(values()).filter(kind -> Words.of(kind).equals(format)).findFirst();
    }

    public String ending() {
      return "." + Words.of(this);
    }

    public boolean holdsSeveral() {
      return this == NPZ || this == SAFETENSORS;
    }

    boolean isText() {
      return !holdsSeveral() && this != NPY;
    }

    /** The type in which such a file has floats of another. */
    public ElementType nearest(ElementType floats) {
      return Stream.of(floats, ElementType.F32)
          .filter(this::has)
          .findFirst()
          .orElse(ElementType.F64);
    }

    /** Whether such a file can have elements of a type. Text has only numbers, as doubles. */
    public boolean has(ElementType type) {
      return switch (this) {
        case NPY, NPZ -> !type.numpy().isEmpty();
        case SAFETENSORS -> !type.safetensors().isEmpty();
        case CSV, TSV, TXT -> type.equals(ElementType.F64);
      };
    }
  }

  TensorFile(Kind kind, List<Tensor> tensors, Map<String, String> metadata) {
    this(kind, tensors, metadata, List.of());
  }

  /**
   * Reads every header, and checks it against the file's size. The kind is told from the content. A
   * pipe, gzip or text is first copied into the workspace.
   */
  public static TensorFile read(Path file, Workspace workspace, Consumer<String> notes) {
    try {
      Path plain = workspace.seekable(file);
      byte[] start;
      try (InputStream in = Files.newInputStream(plain)) {
        start = in.readNBytes(START_BYTES);
      }
      String stem =
          String.valueOf(file.getFileName())
              .replaceFirst("(?i)(?<=.)\\.(npy|csv|tsv|txt)(\\.gz)?$", "");
      if (NpyHeader.isAtTheStartOf(start)) {
        return new TensorFile(
            Kind.NPY,
            List.of(
                Npy.read(
                    file.toString(),
                    stem,
                    () -> Files.newInputStream(plain),
                    Files.size(plain),
                    false,
                    workspace)),
            Map.of());
      }
      String text = new String(start, StandardCharsets.ISO_8859_1);
      if (text.startsWith("PK\3\4") || text.startsWith("PK\5\6")) {
        return Npz.read(file, plain, workspace);
      }
      if (text.startsWith("\0\0\0{", Long.BYTES - 3)) {
        return Safetensors.read(file, plain);
      }
      if (text.matches("(?s)\u0080[\2-\5].*")) {
        throw pickled(file.toString());
      }
      refuseOtherKinds(file, text);
      Optional<Kind> promised = Kind.of(file).filter(kind -> !kind.isText());
      if (promised.isPresent()) {
        throw new InputException(
            "%s: it does not start as a %s file does; copy or download it again"
                .formatted(file, promised.get().ending()));
      }
      return TextTensor.read(file, plain, stem, workspace, notes);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }

  /** Names the files that lie beside checkpoints, or hold them in another way. */
  private static void refuseOtherKinds(Path file, String start) {
    if (start.matches("(?s)(\u00ef\u00bb\u00bf)?\\s*\\{\\s*\".*")) {
      throw new InputException(
          file
              + ": it is JSON, and holds no tensor; name the checkpoint's folder, or its index, whose name ends in .index.json");
    }
    if (start.startsWith("GGUF") || start.startsWith("\u0089HDF")) {
      throw new InputException(
          "%s: it is a %s file, which dithergen does not read; save the tensors as .safetensors or .npz"
              .formatted(file, start.startsWith("GGUF") ? "GGUF" : "HDF5"));
    }
  }

  static InputException pickled(String place) {
    return new InputException(
        place
            + ": it holds pickled Python objects, which dithergen never loads; save the numbers with numpy.save, or as .safetensors");
  }
}
