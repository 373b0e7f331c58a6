package org.dithergen.data.tensor;

import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.Deflater;
import java.util.zip.GZIPInputStream;
import org.dithergen.data.Text;
import org.dithergen.support.Cleanup;

/** The temporary files and open archives of one job, which are all gone when it is closed. */
public final class Workspace implements Closeable {
  private static final int BUFFER = 1 << 16;

  private final List<Path> files = new ArrayList<>();
  private final List<Closeable> open = new ArrayList<>();

  public Path newFile() throws IOException {
    Path file = Cleanup.scratchFile();
    files.add(file);
    return file;
  }

  /** Returns the resource, which is closed with the workspace. */
  public <T extends Closeable> T own(T resource) {
    open.add(resource);
    return resource;
  }

  /** The file itself, or if it is gzipped or a pipe, a plain copy. */
  Path seekable(Path file) throws IOException {
    try (BufferedInputStream in = Text.open(file)) {
      byte[] start = Text.peek(in, Long.BYTES);
      // The length of a safetensors header may start with gzip's two bytes, but not its method.
      boolean gzipped =
          start.length > 2
              && start[0] == 0x1f
              && start[1] == (byte) 0x8b
              && start[2] == Deflater.DEFLATED;
      return gzipped
          ? copy(new GZIPInputStream(in, BUFFER))
          : Files.isRegularFile(file) ? file : copy(in);
    }
  }

  Path copy(InputStream in) throws IOException {
    TensorWriter.Body all = in::transferTo;
    return all.spool(this);
  }

  @Override
  public void close() throws IOException {
    files.forEach(Cleanup::delete);
    for (Closeable resource : open) {
      resource.close();
    }
  }
}
