package org.dithergen.quantize;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.ZipException;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.data.InputException;
import org.dithergen.data.tensor.Checkpoint;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.TensorFile;
import org.dithergen.data.tensor.Workspace;
import org.dithergen.text.Progress;

/**
 * A checkpoint that is open for rounding: its tensors, which of them may be rounded, and threads.
 */
final class Input implements AutoCloseable {
  final Workspace workspace;
  final Checkpoint checkpoint;
  final TensorFile contents;
  final RoundingThreads threads;

  /** The floats that are codes or scales already. */
  final Set<String> quantized;

  /** Those of the others that the user has chosen. */
  final List<Tensor> chosen;

  /** Work on an input. */
  interface Work<T> {
    T on(Input input) throws IOException;
  }

  private Input(Request request, Workspace workspace, Progress progress, Consumer<String> notes)
      throws IOException {
    this.workspace = workspace;
    checkpoint = Checkpoint.read(request.input(), workspace, notes);
    contents = checkpoint.whole();
    quantized = AlreadyQuantized.in(contents.tensors());
    Set<String> leftOut = request.selection().leftOut(request.input(), contents.tensors());
    chosen =
        contents.tensors().stream()
            .filter(
                tensor -> !quantized.contains(tensor.name()) && !leftOut.contains(tensor.name()))
            .toList();
    threads = new RoundingThreads(request.threads(), workspace, progress::advance);
  }

  /** Opens it for some work, and leaves nothing behind. */
  static <T> T use(Request request, Progress progress, Consumer<String> notes, Work<T> work)
      throws IOException {
    try (Workspace workspace = new Workspace();
        Input input = new Input(request, workspace, progress, notes)) {
      return work.on(input);
    } catch (EOFException | ZipException e) {
      throw InputException.reading(request.input(), e);
    } finally {
      progress.finish();
    }
  }

  InputException nothingToRound(Recipe recipe) {
    Path input = checkpoint.source();
    if (chosen.size() + quantized.size() < contents.tensors().size()) {
      return new InputException(
          input
              + ": none of the tensors that --include and --exclude leave has anything to round; check the patterns, and that "
              + recipe.to
              + " is narrower than they are");
    }
    if (!quantized.isEmpty()) {
      return new InputException(
          input
              + ": all its floats are quantized already, or are the scales of tensors that are; round the original, or multiply the scales in first, as --decode does");
    }
    List<String> types =
        contents.tensors().stream().map(tensor -> tensor.type().name()).distinct().toList();
    return new InputException(
        input
            + (types.contains(ElementType.BARE)
                ? ": NumPy has saved its elements as bare bytes, as it does those of ml_dtypes; save array.astype(numpy.float32), or use .safetensors"
                : ": it has no real floats of up to 64 bits that %s cannot hold%s, so there is nothing to round; check the file, or choose a narrower --to"
                    .formatted(
                        recipe.to,
                        types.isEmpty()
                            ? ""
                            : " (only "
                                + StringUtils.abbreviate(String.join(", ", types), 60)
                                + ")")));
  }

  @Override
  public void close() {
    threads.close();
  }
}
