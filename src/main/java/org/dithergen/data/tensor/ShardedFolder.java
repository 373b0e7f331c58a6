package org.dithergen.data.tensor;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileSystemLoopException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.file.PathUtils;
import org.dithergen.data.InputException;
import org.dithergen.support.Cleanup;
import org.dithergen.support.WriteFailure;

/**
 * A checkpoint's folder with other shards in it.
 *
 * @param shards by their paths from the folder
 */
record ShardedFolder(Path original, Optional<ShardIndex> index, Map<Path, TensorFile> shards) {
  /** These hold further copies of the weights, and nothing that a model is loaded from. */
  private static final Set<String> LEFT_OUT = Set.of(".git", ".cache");

  private static final Pattern WEIGHTS =
      Pattern.compile(
          "(?s)(?!\\.).*(\\.(safetensors|pth?|ckpt|gguf|onnx|h5|msgpack)|model.*\\.bin)");

  void write(
      Path target,
      Function<Tensor, TensorWriter.Body> bodies,
      Workspace workspace,
      Consumer<String> notes)
      throws IOException {
    Path place = requireFree(target);
    List<Path> others = others();
    shards.forEach((shard, contents) -> TensorWriter.requireRoom(target.resolve(shard), contents));
    Path draft = Cleanup.folderIn(Files.createDirectories(requireNonNull(place.getParent())));
    try {
      for (Map.Entry<Path, TensorFile> shard : shards.entrySet()) {
        Path file = Files.createFile(within(draft, shard.getKey()));
        WriteFailure.naming(
            target.resolve(shard.getKey()),
            () -> TensorWriter.writePlain(file, shard.getValue(), bodies, workspace));
      }
      for (Path other : others) {
        WriteFailure.naming(
            target.resolve(other), () -> Files.copy(original.resolve(other), within(draft, other)));
      }
      if (index.isPresent()) {
        Path name = requireNonNull(index.get().file.getFileName());
        WriteFailure.naming(
            target.resolve(name),
            () -> Files.writeString(draft.resolve(name), index.get().of(shards)));
      }
      // This fails if anything has been put there meanwhile.
      Files.move(draft, place, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Cleanup.delete(draft);
    }
    others.stream()
        .filter(other -> WEIGHTS.matcher(String.valueOf(other.getFileName())).matches())
        .findFirst()
        .ifPresent(
            other ->
                notes.accept(
                    "note: " + other + " is no shard of this checkpoint, and is copied as it is"));
  }

  private static Path within(Path folder, Path file) throws IOException {
    Files.createDirectories(requireNonNull(folder.resolve(file).getParent()));
    return folder.resolve(file);
  }

  /** Returns where the folder is to be, past any links. */
  private Path requireFree(Path target) throws IOException {
    Path place = target.toFile().getCanonicalFile().toPath();
    if (place.startsWith(original.toRealPath())) {
      throw new InputException(
          target + ": it is, or lies within, the folder that is read; choose another place");
    }
    if (Files.exists(place) && !(Files.isDirectory(place) && PathUtils.isEmptyDirectory(place))) {
      throw new InputException(target + ": it is there already; remove it, or choose a new folder");
    }
    return place;
  }

  /** The files that are copied. Links are followed, since a cache of downloads is made of them. */
  private List<Path> others() throws IOException {
    List<Path> others = new ArrayList<>();
    try (Stream<Path> entries = Files.list(original)) {
      for (Path entry : entries.sorted().toList()) {
        if (!LEFT_OUT.contains(String.valueOf(entry.getFileName()))) {
          try (Stream<Path> files = Files.walk(entry, FileVisitOption.FOLLOW_LINKS)) {
            files
                .filter(file -> !Files.isDirectory(file))
                .sorted()
                .map(original::relativize)
                .forEach(others::add);
          }
        }
      }
    } catch (UncheckedIOException e) {
      throw e.getCause() instanceof FileSystemLoopException loop
          ? new InputException(
              loop.getFile() + ": this link leads back to a folder above it; remove it")
          : InputException.reading(original, requireNonNull(e.getCause()));
    }
    others.removeIf(shards::containsKey);
    index.ifPresent(own -> others.remove(own.file.getFileName()));
    for (Path other : others) {
      if (!Files.isRegularFile(original.resolve(other))) {
        throw new InputException(
            original.resolve(other)
                + ": it is a broken link, or no plain file, and cannot be copied; mend or remove it");
      }
    }
    return others;
  }
}
