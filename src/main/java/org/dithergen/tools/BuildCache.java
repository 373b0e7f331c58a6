package org.dithergen.tools;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.sim.ToolException;
import org.dithergen.support.Cleanup;
import org.dithergen.support.Digest;

/**
 * Keeps build products under the hash of everything that went into them.
 *
 * <p>An entry is built in a folder of its own and renamed into place, so builds may run at once,
 * even from several machines. It is checked against its checksums at each use, and rebuilt if it is
 * damaged. Entries that nothing has used for a month are removed.
 */
public final class BuildCache {
  private static final String CHECKSUMS = "checksums";
  private static final Duration UNUSED_LIFETIME = Duration.ofDays(30);
  private static final Pattern OWN_FOLDER = Pattern.compile("[a-z]+-[0-9a-f]{32}");
  private static final Map<Path, Object> LOCKS = new ConcurrentHashMap<>();

  private final Path root;

  /** Fills an empty folder, and returns the names of the files in it that are worth keeping. */
  public interface Recipe {
    /** Builds into the folder. */
    List<String> build(Path folder) throws IOException;
  }

  /** Uses this folder, and makes it when it first builds. */
  public BuildCache(Path root) {
    this.root = root.toAbsolutePath();
  }

  /** $DITHERGEN_CACHE, or else dithergen in the cache folder of the user. */
  public static Path defaultFolder() {
    String own = System.getenv("DITHERGEN_CACHE");
    if (StringUtils.isNotEmpty(own)) {
      return Path.of(own);
    }
    String home =
        StringUtils.defaultIfEmpty(System.getenv("HOME"), System.getProperty("user.home"));
    return Path.of(
        StringUtils.defaultIfEmpty(System.getenv("XDG_CACHE_HOME"), home + "/.cache"), "dithergen");
  }

  /** The folder with the products of these ingredients, built now if need be. */
  public Path get(String kind, List<String> ingredients, Recipe recipe) {
    String key = Digest.of(ingredients.stream().map(s -> s.length() + ":" + s).collect(joining()));
    Path entry = root.resolve(kind + "-" + key.substring(0, 32));
    synchronized (LOCKS.computeIfAbsent(entry, path -> new Object())) {
      try {
        if (isIntact(entry)) {
          // A read-only cache still serves; its entries just do not look recent.
          entry.toFile().setLastModified(System.currentTimeMillis());
        } else {
          build(entry, recipe);
          removeOldEntries();
        }
        return entry;
      } catch (IOException e) {
        throw new ToolException(
            "cannot build in the cache %s (%s); set DITHERGEN_CACHE to a writable folder"
                .formatted(root, e.getMessage()),
            e);
      }
    }
  }

  private void build(Path entry, Recipe recipe) throws IOException {
    if (!Files.isDirectory(root)) {
      Files.createDirectories(root);
    }
    Path work = Cleanup.folderIn(root);
    try {
      Path folder = Files.createDirectory(work.resolve("build"));
      Path ready = Files.createDirectory(work.resolve("ready"));
      for (String product : recipe.build(folder)) {
        Files.move(folder.resolve(product), ready.resolve(product));
      }
      Files.writeString(ready.resolve(CHECKSUMS), checksums(ready));
      publish(ready, entry, work);
    } finally {
      Cleanup.delete(work);
    }
  }

  private static void publish(Path ready, Path entry, Path work) throws IOException {
    for (int attempt = 0; !isIntact(entry); attempt++) {
      try {
        if (Files.exists(entry) && !isIntact(entry)) {
          Files.move(entry, work.resolve("damaged" + attempt), StandardCopyOption.ATOMIC_MOVE);
        }
        Files.move(ready, entry, StandardCopyOption.ATOMIC_MOVE);
        return;
      } catch (FileSystemException lostTheRace) {
        if (attempt == 3) {
          throw lostTheRace;
        }
      }
    }
  }

  private static boolean isIntact(Path entry) {
    try {
      return Files.readString(entry.resolve(CHECKSUMS)).equals(checksums(entry));
    } catch (IOException missingOrUnreadable) {
      return false;
    }
  }

  private static String checksums(Path folder) throws IOException {
    StringBuilder lines = new StringBuilder();
    byte[] buffer = new byte[1 << 16];
    for (Path file : list(folder)) {
      if (!file.endsWith(CHECKSUMS)) {
        CRC32C crc = new CRC32C();
        try (InputStream in = Files.newInputStream(file)) {
          for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
            crc.update(buffer, 0, count);
          }
        }
        String mode = Files.isExecutable(file) ? " x " : " - ";
        lines.append(crc.getValue()).append(mode).append(file.getFileName()).append('\n');
      }
    }
    return lines.toString();
  }

  private void removeOldEntries() throws IOException {
    long cutoff = System.currentTimeMillis() - UNUSED_LIFETIME.toMillis();
    for (Path entry : list(root)) {
      if (OWN_FOLDER.matcher(entry.getFileName().toString()).matches()
          && Files.exists(entry.resolve(CHECKSUMS))
          && entry.toFile().lastModified() < cutoff) {
        Cleanup.delete(entry);
      }
    }
  }

  private static List<Path> list(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.sorted().toList();
    }
  }
}
