package org.dithergen.pack;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.io.file.PathUtils;
import org.dithergen.data.InputException;
import org.dithergen.support.AtomicFile;
import org.dithergen.support.Cleanup;
import org.dithergen.support.Digest;
import org.jspecify.annotations.Nullable;

/**
 * Replaces dithergen's own files in a folder, and no others. A file is its own if it still has the
 * content that was recorded for it. One that was edited since is kept under another name.
 */
public final class OwnedFiles {
  private OwnedFiles() {}

  /**
   * Writes the files, and removes recorded ones that are no longer among them.
   *
   * @param recorded the SHA-256 of what was written before, by path
   * @param notes told of each edited file that is set aside
   */
  public static void replace(
      Path folder, Map<String, String> recorded, Map<String, byte[]> files, Consumer<String> notes)
      throws IOException {
    Map<Path, byte[]> changed = new LinkedHashMap<>();
    for (Map.Entry<String, byte[]> file : files.entrySet()) {
      Path target = folder.resolve(file.getKey());
      if (!has(target, Digest.of(file.getValue()))) {
        requireReplaceable(folder, recorded, file.getKey());
        changed.put(target, file.getValue());
      }
    }
    Map<Path, AtomicFile> drafts = new LinkedHashMap<>();
    try {
      for (Map.Entry<Path, byte[]> file : changed.entrySet()) {
        AtomicFile draft = AtomicFile.replacingLink(file.getKey());
        drafts.put(file.getKey(), draft);
        draft.fill(() -> Files.write(draft.draft(), file.getValue(), StandardOpenOption.WRITE));
      }
      // Ctrl-C must not leave half of the files new and half old.
      Cleanup.undisturbed(() -> commit(folder, recorded, files.keySet(), drafts, notes));
    } finally {
      drafts.values().forEach(AtomicFile::close);
    }
  }

  /** Refuses a path that holds a file of someone else's. */
  public static void requireReplaceable(Path folder, Map<String, String> recorded, String path) {
    if (Files.exists(folder.resolve(path), LinkOption.NOFOLLOW_LINKS)
        && !recorded.containsKey(path)) {
      throw new InputException(
          folder.resolve(path)
              + ": dithergen did not write this file and will not replace it; move it, or choose another folder with -o");
    }
  }

  private static void commit(
      Path folder,
      Map<String, String> recorded,
      Set<String> wanted,
      Map<Path, AtomicFile> drafts,
      Consumer<String> notes)
      throws IOException {

    for (Map.Entry<String, String> old : recorded.entrySet()) {
      Path file = folder.resolve(old.getKey());
      boolean stale = !wanted.contains(old.getKey());
      if ((stale || drafts.containsKey(file)) && Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        if (!has(file, old.getValue())) {
          notes.accept(
              "warning: "
                  + file
                  + " was edited; it is kept as "
                  + Files.move(file, unused(file, ".edited")));
        } else if (stale) {
          Files.delete(file);
        }
      }
    }
    for (AtomicFile draft : drafts.values()) {
      draft.commit();
    }
    for (String old : recorded.keySet()) {
      removeEmptied(folder, folder.resolve(old).getParent());
    }
  }

  private static void removeEmptied(Path top, @Nullable Path folder) throws IOException {
    if (folder != null
        && !folder.equals(top)
        && Files.isDirectory(folder, LinkOption.NOFOLLOW_LINKS)
        && PathUtils.isEmptyDirectory(folder)) {
      Files.delete(folder);
      removeEmptied(top, folder.getParent());
    }
  }

  private static boolean has(Path file, String digest) throws IOException {
    return Files.isRegularFile(file, LinkOption.NOFOLLOW_LINKS) && hasContent(file, digest);
  }

  /** Whether a file is as it was written, given the digest that was recorded, if one was. */
  static boolean hasContent(Path file, @Nullable String digest) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    // A checkout on Windows may have changed the line ends.
    return Digest.of(bytes).equals(digest)
        || Digest.of(new String(bytes, UTF_8).replace("\r\n", "\n")).equals(digest);
  }

  /** The path with this ending, or with a number before the ending if that is taken. */
  public static Path unused(Path stem, String ending) {
    Path path = stem.resolveSibling(stem.getFileName() + ending);
    for (int number = 2; Files.exists(path, LinkOption.NOFOLLOW_LINKS); number++) {
      path = stem.resolveSibling(stem.getFileName() + "." + number + ending);
    }
    return path;
  }
}
