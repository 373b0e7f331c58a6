package org.dithergen.support;

import java.io.BufferedOutputStream;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.apache.commons.lang3.StringUtils;

/**
 * A file could not be written. The system's own message, such as that of a full disk, does not say
 * which.
 */
public final class WriteFailure extends IOException {
  private static final long serialVersionUID = 1L;

  private WriteFailure(Path file, String reason, IOException cause) {
    super(
        file
            + ": it cannot be written ("
            + reason
            + "); "
            + (cause instanceof FileSystemException
                ? "check the path and its permissions"
                : "free some space, or choose another place"),
        cause);
  }

  /**
   * Does a step that writes a file. Failures that have a type of their own, as those of reading do,
   * pass as they are.
   */
  public static void naming(Path file, Cleanup.Step step) throws IOException {
    try {
      step.run();
    } catch (IOException e) {
      throw e.getClass() == IOException.class && !Cleanup.isStopping()
          ? new WriteFailure(file, StringUtils.uncapitalize(e.getMessage()), e)
          : e;
    }
  }

  /** A buffered stream into a file, whose failures name it. */
  public static OutputStream stream(Path file) throws IOException {
    // Commons IO has such a stream, but users of the Java API do not get that library.
    return new BufferedOutputStream(
        new FilterOutputStream(Files.newOutputStream(file)) {
          @Override
          public void write(byte[] bytes, int offset, int length) throws IOException {
            naming(file, () -> out.write(bytes, offset, length));
          }
        });
  }

  /** The failure of a draft, under the name that the user knows. */
  static WriteFailure of(Path file, FileSystemException failure) {
    return new WriteFailure(
        file,
        failure instanceof AccessDeniedException
            ? "permission denied"
            : StringUtils.uncapitalize(
                Objects.requireNonNullElse(failure.getReason(), "its folder takes no new file")),
        failure);
  }
}
