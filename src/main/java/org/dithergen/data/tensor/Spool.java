package org.dithergen.data.tensor;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.dithergen.support.Cleanup;
import org.dithergen.support.WriteFailure;

/** Bytes that are written once and then read: in memory while they are few, and else in a file. */
public final class Spool extends OutputStream {
  private static final int MOST_IN_MEMORY = 1 << 18;

  private final Workspace workspace;
  private final ByteArrayOutputStream few = new ByteArrayOutputStream();
  private OutputStream out = few;
  private Optional<Path> file = Optional.empty();

  public Spool(Workspace workspace) {
    this.workspace = workspace;
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    if (file.isEmpty() && few.size() + length > MOST_IN_MEMORY) {
      file = Optional.of(workspace.newFile());
      out = WriteFailure.stream(file.get());
      few.writeTo(out);
    }
    out.write(bytes, offset, length);
  }

  /** All that has been written. */
  public InputStream open() throws IOException {
    out.flush();
    return file.isPresent()
        ? new BufferedInputStream(Files.newInputStream(file.get()))
        : new ByteArrayInputStream(few.toByteArray());
  }

  /** Gives the room back. */
  @Override
  public void close() throws IOException {
    out.close();
    file.ifPresent(Cleanup::delete);
  }
}
