package org.dithergen.pack;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.dithergen.data.InputException;
import org.dithergen.data.Text;
import org.dithergen.support.Digest;
import org.jspecify.annotations.Nullable;

/**
 * The files that a folder is to have, beside what dithergen has written there before.
 *
 * @param recorded the SHA-256 of those, by their paths in the folder
 */
public record FolderUpdate(Path folder, Map<String, String> recorded, Map<String, String> files) {
  /** How a file differs from what it should be. */
  public enum State {
    /** It is as dithergen wrote it, but would now be written otherwise or removed. */
    STALE,
    /** It is neither what it should be, nor what dithergen wrote. */
    EDITED,
    MISSING
  }

  /** Brings the folder up to date. The notes are told of each edited file that is set aside. */
  public void write(Consumer<String> notes) throws IOException {
    Map<String, byte[]> contents = new LinkedHashMap<>();
    files.forEach((path, text) -> contents.put(path, text.getBytes(StandardCharsets.UTF_8)));
    OwnedFiles.replace(folder, recorded, contents, notes);
  }

  /** The files that differ. Their line ends do not count, since a checkout may change those. */
  public Map<Path, State> differences() {
    Map<Path, State> found = new TreeMap<>();
    for (String path :
        Stream.concat(files.keySet().stream(), recorded.keySet().stream()).distinct().toList()) {
      state(path).ifPresent(state -> found.put(folder.resolve(path), state));
    }
    return found;
  }

  private Optional<State> state(String path) {
    Path file = folder.resolve(path);
    String wanted = files.get(path);
    if (!Files.isRegularFile(file)) {
      return wanted == null ? Optional.empty() : Optional.of(State.MISSING);
    }
    if (wanted != null && has(file, Digest.of(wanted))) {
      return Optional.empty();
    }
    if (!has(file, recorded.get(path))) {
      return Optional.of(State.EDITED);
    }
    return wanted != null && path.endsWith(".json") && Manifest.saysTheSame(Text.read(file), wanted)
        ? Optional.empty()
        : Optional.of(State.STALE);
  }

  private static boolean has(Path file, @Nullable String digest) {
    try {
      return OwnedFiles.hasContent(file, digest);
    } catch (IOException e) {
      throw InputException.reading(file, e);
    }
  }
}
