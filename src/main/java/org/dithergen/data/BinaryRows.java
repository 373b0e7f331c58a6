package org.dithergen.data;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalLong;
import org.dithergen.hdl.Shape;
import org.dithergen.support.Cleanup;
import org.dithergen.support.WriteFailure;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a .npy or IDX file. The data goes to a scratch file first, which shows that it is all
 * there and lets a file in Fortran order be read a few rows at a time, even from gzip or a pipe.
 */
final class BinaryRows implements Rows {
  private static final int BUFFER_BYTES = 1 << 20;

  private final Path file;
  private final InputStream in;
  private final ArrayHeader header;
  private final double divisor;
  private final int size;
  private final int bufferRows;
  private final ByteBuffer buffer;
  private @Nullable Path scratch;
  private long row = -1;

  BinaryRows(Path file, InputStream in, ArrayHeader header, double divisor) {
    this.file = file;
    this.in = in;
    this.header = header;
    this.divisor = divisor;
    this.size = header.type().bytes();
    this.bufferRows = BUFFER_BYTES / (size * header.columns());
    this.buffer = ByteBuffer.allocate(BUFFER_BYTES).order(header.order());
  }

  @Override
  public List<String> header() {
    return List.of();
  }

  @Override
  public int columns() {
    return header.columns();
  }

  @Override
  public OptionalLong count() {
    return OptionalLong.of(header.rows());
  }

  @Override
  public boolean advance() throws IOException {
    if (++row >= header.rows()) {
      return false;
    }
    if (row % bufferRows == 0) {
      int count = (int) Math.min(bufferRows, header.rows() - row);
      try (java.io.RandomAccessFile data = new java.io.RandomAccessFile(spooled().toFile(), "r")) {
        int runs = header.fortran() ? columns() : 1;
        int runBytes = count * size * (columns() / runs);
        for (int run = 0; run < runs; run++) {
          data.seek((header.fortran() ? run * header.rows() + row : row * columns()) * size);
          data.readFully(buffer.array(), run * bufferRows * size, runBytes);
        }
      }
    }
    return true;
  }

  private Path spooled() throws IOException {
    if (scratch == null) {
      scratch = Cleanup.scratchFile();
      long left = header.bytes();
      try (OutputStream out = WriteFailure.stream(scratch)) {
        for (int got = 1; left > 0 && got > 0; left -= got) {
          got = in.readNBytes(buffer.array(), 0, (int) Math.min(BUFFER_BYTES, left));
          out.write(buffer.array(), 0, got);
        }
      }
      byte[] after = in.readNBytes(Long.BYTES);
      NpyHeader.refuseSeveral(file.toString(), after);
      if (left > 0 || after.length > 0) {
        throw new InputException(
            "%s: its header claims %s x %s numbers, but the file holds %s; copy or export it again"
                .formatted(
                    file,
                    header.rows(),
                    columns(),
                    left > 0 ? "only " + (header.bytes() - left) / size : "more"));
      }
    }
    return scratch;
  }

  @Override
  public double value(int column) {
    return header.type().read(buffer, offset(column)) / divisor;
  }

  @Override
  public Code code(int column) {
    if (header.type() == ArrayHeader.Type.I8 || header.type() == ArrayHeader.Type.U8) {
      Shape shape = new Shape(Long.SIZE, header.type() == ArrayHeader.Type.I8);
      return new Code(shape.wrap(BigInteger.valueOf(buffer.getLong(offset(column)))), false);
    }
    double value = value(column);
    if (value % 1 != 0) {
      throw new InputException(
          file + ", " + place(column) + ": " + Code.notWhole(Decimal.ofFloat(value)));
    }
    return new Code(new BigDecimal(value).toBigInteger(), false);
  }

  private int offset(int column) {
    int within = (int) (row % bufferRows);
    return size * (header.fortran() ? column * bufferRows + within : within * columns() + column);
  }

  @Override
  public String place(int column) {
    return "row " + (Math.max(0, row) + 1) + ", column " + (column + 1);
  }

  @Override
  public void close() throws IOException {
    if (scratch != null) {
      Cleanup.delete(scratch);
    }
    in.close();
  }

  @Override
  public List<Integer> rowShape() {
    return header.dimensions().size() < 3
        ? List.of()
        : header.dimensions().stream().skip(1).map(BigInteger::intValue).toList();
  }
}
