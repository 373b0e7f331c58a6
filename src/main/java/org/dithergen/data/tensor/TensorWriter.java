package org.dithergen.data.tensor;

import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.function.Function;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.IOUtils;
import org.dithergen.data.FileEnding;
import org.dithergen.data.InputException;
import org.dithergen.support.AtomicFile;
import org.dithergen.support.WriteFailure;
import org.dithergen.text.Spelling;

/** Writes a file of tensors, whole or not at all. */
public final class TensorWriter {
  private static final int BUFFER = 1 << 16;

  private TensorWriter() {}

  /** Makes one tensor's bytes, little-endian and with the last index changing fastest. */
  public interface Body {
    void writeTo(OutputStream out) throws IOException;

    /** Puts them into a temporary file. */
    default Path spool(Workspace workspace) throws IOException {
      Path file = workspace.newFile();
      try (OutputStream out = WriteFailure.stream(file)) {
        writeTo(out);
      }
      return file;
    }

    /** A tensor's own bytes. */
    static Body of(Tensor tensor) {
      return out -> {
        try (InputStream in = tensor.data().open()) {
          byte[] buffer = new byte[(int) Math.min(BUFFER, tensor.bytes() + 1)];
          if (IOUtils.copyLarge(in, out, 0, tensor.bytes(), buffer) != tensor.bytes()) {
            throw new EOFException();
          }
        }
      };
    }
  }

  /** The kind of file that a name asks for. */
  public static TensorFile.Kind kind(Path target) {
    return TensorFile.Kind.of(target)
        .filter(kind -> kind != TensorFile.Kind.NPZ || !FileEnding.of(target).gzipped())
        .orElseThrow(
            () ->
                new InputException(
                    target
                        + ": end the name in .npy, .npz, .safetensors, .csv, .tsv or .txt; all but .npz may have .gz after that"));
  }

  /** Asks for each tensor's body once, in their order. */
  public static void write(
      Path target, TensorFile contents, Function<Tensor, Body> bodies, Workspace workspace)
      throws IOException {
    requireRoom(target, contents);
    try (AtomicFile file = new AtomicFile(target)) {
      boolean gzipped = FileEnding.of(target).gzipped();
      Path plain = gzipped ? workspace.newFile() : file.draft();
      WriteFailure.naming(
          gzipped ? plain : target, () -> writePlain(plain, contents, bodies, workspace));
      if (gzipped) {
        file.fill(() -> gzip(plain, file.draft()));
      }
      file.commit();
    }
  }

  static void writePlain(
      Path file, TensorFile contents, Function<Tensor, Body> bodies, Workspace workspace)
      throws IOException {
    switch (contents.kind()) {
      case NPZ -> Npz.write(contents, bodies, file, workspace);
      case SAFETENSORS -> Safetensors.write(contents, bodies, file);
      case NPY -> {
        Tensor only = contents.tensors().get(0);
        fill(file, out -> Npy.write(only, bodies.apply(only), out, workspace));
      }
      case CSV, TSV, TXT ->
          fill(
              file,
              out ->
                  TextTensor.write(
                      contents, bodies.apply(contents.tensors().get(0)), out, workspace));
    }
  }

  private static void gzip(Path plain, Path packed) throws IOException {
    try (OutputStream file = Files.newOutputStream(packed, StandardOpenOption.WRITE);
        OutputStream out = new GZIPOutputStream(file, BUFFER)) {
      Files.copy(plain, out);
    }
  }

  private static void fill(Path file, Body body) throws IOException {
    try (OutputStream out =
        new BufferedOutputStream(Files.newOutputStream(file, StandardOpenOption.WRITE))) {
      body.writeTo(out);
    }
  }

  static void requireRoom(Path target, TensorFile contents) {
    TensorFile.Kind kind = contents.kind();
    if (contents.tensors().size() > 1 && !kind.holdsSeveral()) {
      throw new InputException(
          "%s: a %s file holds one tensor, and there are %s; write .npz or .safetensors"
              .formatted(target, kind.ending(), contents.tensors().size()));
    }
    for (Tensor tensor : contents.tensors()) {
      if (!kind.has(tensor.type())
          || (kind == TensorFile.Kind.SAFETENSORS && !Safetensors.allows(tensor.name()))
          || (kind.isText() && tensor.shape().size() > 2)) {
        throw new InputException(
            "%s: a %s file cannot hold the tensor %s, which is %s of %s; write the kind of file that was read"
                .formatted(
                    target,
                    kind.ending(),
                    Spelling.quoted(tensor.name()),
                    tensor.shape(),
                    tensor.type().name()));
      }
    }
  }
}
