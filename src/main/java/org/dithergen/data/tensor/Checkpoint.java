package org.dithergen.data.tensor;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.dithergen.data.InputException;
import org.dithergen.text.Spelling;

/** Tensors in one file, or in the shards of a folder. */
public final class Checkpoint {
  private static final String SHARD = TensorFile.Kind.SAFETENSORS.ending();

  private final Path source;
  private final Optional<Path> folder;
  private final Optional<ShardIndex> index;

  /** By their paths from the folder. A lone file has its own. */
  private final Map<Path, TensorFile> shards = new LinkedHashMap<>();

  private Checkpoint(Path source, Optional<Path> folder, Optional<ShardIndex> index) {
    this.source = source;
    this.folder = folder;
    this.index = index;
  }

  /** Whether a path is that of a folder of shards, or of its index. */
  private static boolean isSharded(Path path) {
    return Files.isDirectory(path) || path.toString().endsWith(ShardIndex.ENDING);
  }

  /**
   * Whether a path names tensors that are no table of one column. Text is always taken for such a
   * table.
   */
  public static boolean isMoreThanAColumn(Path path) throws IOException {
    Optional<TensorFile.Kind> kind = TensorFile.Kind.of(path);
    if (!kind.equals(Optional.of(TensorFile.Kind.NPY)) || !Files.isRegularFile(path)) {
      return isSharded(path) || kind.filter(TensorFile.Kind::holdsSeveral).isPresent();
    }
    try (Workspace workspace = new Workspace()) {
      return TensorFile.read(path, workspace, note -> {}).tensors().get(0).shape().stream()
          .skip(1)
          .anyMatch(size -> size > 1);
    } catch (InputException e) {
      // The reader of tables says what is wrong.
      return false;
    }
  }

  /** Reads every header, and checks any index against them. */
  public static Checkpoint read(Path path, Workspace workspace, Consumer<String> notes)
      throws IOException {
    if (!isSharded(path)) {
      Checkpoint lone = new Checkpoint(path, Optional.empty(), Optional.empty());
      lone.shards.put(path, TensorFile.read(path, workspace, notes));
      return lone;
    }
    boolean isFolder = Files.isDirectory(path);
    Path folder = isFolder ? path : Objects.requireNonNullElse(path.getParent(), Path.of("."));
    Optional<ShardIndex> index =
        (isFolder ? indexIn(folder) : Optional.of(path)).map(ShardIndex::new);
    Checkpoint checkpoint = new Checkpoint(path, Optional.of(folder), index);
    List<Path> shards =
        index.isPresent()
            ? index.get().shards()
            : named(folder, SHARD).stream().map(folder::relativize).toList();
    if (shards.isEmpty()) {
      throw new InputException(
          path
              + ": it has no "
              + SHARD
              + " file; name a checkpoint's folder, or a file of tensors");
    }
    Map<String, Path> found = new HashMap<>();
    for (Path shard : shards) {
      checkpoint.add(shard, TensorFile.read(folder.resolve(shard), workspace, notes), found);
    }
    index.ifPresent(own -> own.requireTrue(found));
    return checkpoint;
  }

  private static Optional<Path> indexIn(Path folder) throws IOException {
    List<Path> indices = named(folder, SHARD + ShardIndex.ENDING);
    if (indices.size() > 1) {
      throw new InputException(
          "%s: it has more than one index, such as %s and %s; name the one that you mean"
              .formatted(folder, indices.get(0).getFileName(), indices.get(1).getFileName()));
    }
    return indices.stream().findFirst();
  }

  /** Hidden files, such as those that macOS leaves, do not count. */
  private static List<Path> named(Path folder, String ending) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files
          .filter(
              file ->
                  file.toString().endsWith(ending)
                      && !String.valueOf(file.getFileName()).startsWith("."))
          .sorted()
          .toList();
    }
  }

  private void add(Path shard, TensorFile contents, Map<String, Path> found) {
    if (contents.kind() != TensorFile.Kind.SAFETENSORS) {
      throw new InputException(
          "%s: the shard %s is not a %s file; export the checkpoint as such"
              .formatted(source, shard, SHARD));
    }
    for (Tensor tensor : contents.tensors()) {
      Path other = found.put(tensor.name(), shard);
      if (other != null) {
        throw new InputException(
            "%s: both %s and %s have the tensor %s; name the file that you mean"
                .formatted(source, other, shard, Spelling.quoted(tensor.name())));
      }
    }
    shards.put(shard, contents);
  }

  /** As the user has named it. */
  public Path source() {
    return source;
  }

  /** All shards as one file: their tensors one after the other, and their metadata together. */
  public TensorFile whole() {
    return joined(shards.values());
  }

  private static TensorFile joined(Collection<TensorFile> files) {
    Map<String, String> metadata = new LinkedHashMap<>();
    files.forEach(file -> metadata.putAll(file.metadata()));
    TensorFile first = files.iterator().next();
    return new TensorFile(
        first.kind(),
        files.stream().flatMap(file -> file.tensors().stream()).toList(),
        metadata,
        first.columns());
  }

  /** A name with no ending of a tensor file stands for a folder, if the input is one. */
  private static boolean writesFolder(Path input, Path output) {
    return isSharded(input) && TensorFile.Kind.of(output).isEmpty();
  }

  /** The kind of the files that an output has. Nothing is read for that. */
  public static TensorFile.Kind kindWritten(Path input, Path output) {
    return writesFolder(input, output) ? TensorFile.Kind.SAFETENSORS : TensorWriter.kind(output);
  }

  /**
   * Writes another checkpoint, whole or not at all: as the same shards, or else as one file.
   *
   * @param changed from a shard to what takes its place
   * @param bodies is asked for each of the new tensors once, in their order
   */
  public void write(
      Path output,
      UnaryOperator<TensorFile> changed,
      Function<Tensor, TensorWriter.Body> bodies,
      Workspace workspace,
      Consumer<String> notes)
      throws IOException {
    Map<Path, TensorFile> written = new LinkedHashMap<>();
    shards.forEach((shard, contents) -> written.put(shard, changed.apply(contents)));
    if (writesFolder(source, output)) {
      new ShardedFolder(folder.orElseThrow(), index, written)
          .write(output, bodies, workspace, notes);
      return;
    }
    for (Path shard : shards.keySet()) {
      if (folder.isPresent()
          && Files.exists(output)
          && Files.isSameFile(output, folder.get().resolve(shard))) {
        throw new InputException(output + " is an input too; write the result to another file");
      }
    }
    TensorWriter.write(output, joined(written.values()), bodies, workspace);
  }
}
