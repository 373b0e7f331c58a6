package org.dithergen.support;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.SplittableRandom;

/** A file that appears whole or not at all. Closing it without {@link #commit} leaves no trace. */
public final class AtomicFile implements AutoCloseable {
  private final Path target;
  private final Path draft;

  /** Starts a file beside the target, making its folder if need be. */
  public AtomicFile(Path target) throws IOException {
    // Writing through a link keeps the link.
    this(target, Files.isRegularFile(target) ? target.toRealPath() : target.toAbsolutePath());
  }

  private AtomicFile(Path target, Path resolved) throws IOException {
    this.target = resolved;
    if (Files.exists(this.target) && !Files.isRegularFile(this.target)) {
      throw new FileSystemException(target.toString(), null, "it is not a regular file");
    }
    Path folder = requireNonNull(this.target.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    String name = ".dithergen-" + Long.toHexString(new SplittableRandom().nextLong()) + ".tmp";
    this.draft = Cleanup.temporary(() -> Files.createFile(folder.resolve(name)));
  }

  /** Starts a file that, if the target is a link, replaces the link and not what it points to. */
  public static AtomicFile replacingLink(Path target) throws IOException {
    return new AtomicFile(target, target.toAbsolutePath());
  }

  /** Writes a whole text file. */
  public static void write(Path target, String text) throws IOException {
    try (AtomicFile file = new AtomicFile(target)) {
      Files.writeString(file.draft(), text, StandardOpenOption.WRITE);
      file.commit();
    }
  }

  /** Where to write the content. */
  public Path draft() {
    return draft;
  }

  /** Puts the content in the target's place. */
  public void commit() throws IOException {
    Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
  }

  @Override
  public void close() {
    Cleanup.delete(draft);
  }
}
