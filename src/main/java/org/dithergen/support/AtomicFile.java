package org.dithergen.support;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.util.HashSet;
import java.util.Set;

/**
 * A file that appears whole or not at all, with the mode and the group of any that it replaces.
 * Closing it without {@link #commit} leaves no file.
 */
public final class AtomicFile implements AutoCloseable {
  private final Path name;
  private final Path target;
  private final Path draft;

  /** Starts a file beside the target, making its folder if need be. */
  public AtomicFile(Path target) throws IOException {
    // Writing through a link keeps the link.
    this(target, Files.isRegularFile(target) ? target.toRealPath() : followed(target));
  }

  /** Where a link leads, though nothing is there yet. */
  private static Path followed(Path target) throws IOException {
    Path path = target.toAbsolutePath();
    while (Files.isSymbolicLink(path) && Files.notExists(path)) {
      path = path.resolveSibling(Files.readSymbolicLink(path));
    }
    return path;
  }

  private AtomicFile(Path target, Path resolved) throws IOException {
    this.name = target;
    this.target = resolved;
    if (Files.exists(this.target) && !Files.isRegularFile(this.target)) {
      throw new FileSystemException(target.toString(), null, "it is not a regular file");
    }
    Path folder = requireNonNull(this.target.getParent());
    if (!Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    try {
      this.draft = Cleanup.temporary(() -> Files.createFile(Leftovers.name(folder, true)));
      // Before anything is in it, so that a private file's content is never open to others.
      inherit(Set.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE));
    } catch (FileSystemException e) {
      throw WriteFailure.of(target, e);
    }
  }

  /**
   * Gives the draft the mode and the group of the file that it is to replace, as far as the system
   * allows.
   */
  private void inherit(Set<PosixFilePermission> more) throws IOException {
    if (!Cleanup.hasModes(target.getFileSystem())
        || !Files.isRegularFile(target, LinkOption.NOFOLLOW_LINKS)) {
      return;
    }
    PosixFileAttributes old = Files.readAttributes(target, PosixFileAttributes.class);
    PosixFileAttributeView view = Files.getFileAttributeView(draft, PosixFileAttributeView.class);
    Set<PosixFilePermission> mode = new HashSet<>(old.permissions());
    mode.addAll(more);
    try {
      if (!old.group().equals(view.readAttributes().group())) {
        view.setGroup(old.group());
      }
    } catch (FileSystemException notAMember) {
      // What was allowed to one group is not handed to another.
      mode.removeIf(permission -> permission.name().startsWith("GROUP"));
    }
    if (!mode.equals(view.readAttributes().permissions())) {
      view.setPermissions(mode);
    }
  }

  /** Starts a file that, if the target is a link, replaces the link and not what it points to. */
  public static AtomicFile replacingLink(Path target) throws IOException {
    return new AtomicFile(target, target.toAbsolutePath());
  }

  /** Writes a whole text file. */
  public static void write(Path target, String text) throws IOException {
    try (AtomicFile file = new AtomicFile(target)) {
      file.fill(text);
      file.commit();
    }
  }

  /** Writes the content, which is text. */
  public void fill(String text) throws IOException {
    fill(() -> Files.writeString(draft, text, StandardOpenOption.WRITE));
  }

  /** Does a step that writes to the {@link #draft}, whose failure then names the target. */
  public void fill(Cleanup.Step step) throws IOException {
    WriteFailure.naming(name, step);
  }

  /** Where to write the content. */
  public Path draft() {
    return draft;
  }

  /** Puts the content in the target's place. */
  public void commit() throws IOException {
    try {
      inherit(Set.of());
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (FileSystemException e) {
      throw WriteFailure.of(name, e);
    }
  }

  @Override
  public void close() {
    Cleanup.delete(draft);
  }
}
