package org.dithergen.cli;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicBoolean;

/** Standard output, on which a reader that has seen enough, such as head, is no error. */
final class Stdout extends OutputStream {
  private static final int FILE_TYPE = 0xf000;
  private static final int PIPE = 0x1000;
  private static final int SOCKET = 0xc000;

  private static final AtomicBoolean READER_GONE = new AtomicBoolean();

  private final OutputStream out = new FileOutputStream(FileDescriptor.out);

  /** Whether the rest of the output is going nowhere. */
  static boolean isReaderGone() {
    return READER_GONE.get();
  }

  @Override
  public void write(int value) throws IOException {
    write(new byte[] {(byte) value}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      if (!isReaderGone()) {
        out.write(bytes, offset, length);
      }
    } catch (IOException e) {
      if (!isPipe()) {
        throw e;
      }
      READER_GONE.set(true);
    }
  }

  /** Java gives the cause of a failed write only in words, which depend on the locale. */
  private static boolean isPipe() {
    try {
      int type = (Integer) Files.getAttribute(Path.of("/dev/fd/1"), "unix:mode") & FILE_TYPE;
      return type == PIPE || type == SOCKET;
    } catch (IOException | UnsupportedOperationException unknown) {
      return false;
    }
  }
}
