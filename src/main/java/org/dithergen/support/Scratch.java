package org.dithergen.support;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;

/** A folder among the system's temporary files, which is gone when this is closed. */
public final class Scratch implements AutoCloseable {
  private final Path folder;

  /** Makes the folder. */
  public Scratch() throws IOException {
    folder = Cleanup.scratchFolder();
  }

  /** Where it is. */
  public Path folder() {
    return folder;
  }

  /** Writes text files into it, making the folders in their names. */
  public Scratch write(Map<String, String> files) throws IOException {
    for (Map.Entry<String, String> file : files.entrySet()) {
      Path target = folder.resolve(file.getKey());
      Files.createDirectories(requireNonNull(target.getParent()));
      Files.writeString(target, file.getValue());
    }
    return this;
  }

  @Override
  public void close() {
    Cleanup.delete(folder);
  }
}
