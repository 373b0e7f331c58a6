package org.dithergen.data;

import java.io.EOFException;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;
import java.util.Objects;
import java.util.zip.ZipException;
import org.dithergen.support.Words;
import org.dithergen.support.WriteFailure;

/** A user's file cannot be used. The message is one line with the place, the cause and the mend. */
public final class InputException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public InputException(String message) {
    super(Words.markingControls(message));
  }

  /** Says in plain words what went wrong with a file. */
  public static String explain(IOException failure) {
    if (failure instanceof FileSystemException e) {
      String cause;
      if (e instanceof NoSuchFileException) {
        cause = "no such file or folder";
      } else if (e instanceof AccessDeniedException) {
        cause = "permission denied";
      } else if (e instanceof FileAlreadyExistsException || e instanceof NotDirectoryException) {
        cause = "it is a file where a folder is needed";
      } else {
        cause = Objects.requireNonNullElse(e.getReason(), "it cannot be used");
      }
      return e.getFile() + ": " + cause + "; check the path";
    }
    return String.valueOf(failure.getMessage());
  }

  /** The same for a failure while this file was read. */
  public static InputException reading(Path file, IOException failure) {
    if (failure instanceof ZipException || failure instanceof EOFException) {
      return new InputException(
          file + ": the file is cut short or damaged; copy or export it again");
    }
    return new InputException(
        (failure instanceof FileSystemException || failure instanceof WriteFailure
                ? ""
                : file + ": ")
            + explain(failure));
  }
}
