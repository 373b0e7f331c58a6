package org.dithergen.run;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.DoubleSummaryStatistics;
import java.util.Iterator;
import java.util.stream.LongStream;
import org.dithergen.data.NumberFile;
import org.dithergen.data.tensor.Spool;
import org.dithergen.data.tensor.Workspace;
import org.dithergen.support.MappedIterator;

/** Rows that are kept, so that their range is known before they are used, even from a pipe. */
final class SpooledRows implements AutoCloseable {
  final DoubleSummaryStatistics numbers = new DoubleSummaryStatistics();

  private final Workspace workspace = new Workspace();

  /** Reads all the rows now, and returns them again. */
  Iterator<double[]> keep(NumberFile rows) throws IOException {
    Spool spool = workspace.own(new Spool(workspace));
    DataOutputStream out = new DataOutputStream(spool);
    for (Iterator<double[]> each = rows.iterator(); each.hasNext(); ) {
      for (double value : each.next()) {
        numbers.accept(value);
        out.writeDouble(value);
      }
    }
    DataInputStream again = workspace.own(new DataInputStream(spool.open()));
    return MappedIterator.of(
        LongStream.range(0, numbers.getCount() / rows.columns()).iterator(),
        unused -> row(again, rows.columns()));
  }

  private static double[] row(DataInputStream in, int columns) {
    double[] row = new double[columns];
    try {
      for (int i = 0; i < columns; i++) {
        row[i] = in.readDouble();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return row;
  }

  @Override
  public void close() throws IOException {
    workspace.close();
  }
}
