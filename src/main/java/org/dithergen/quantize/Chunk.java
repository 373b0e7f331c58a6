package org.dithergen.quantize;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ObjDoubleConsumer;
import org.apache.commons.io.IOUtils;
import org.dithergen.data.tensor.ElementType;
import org.dithergen.model.FloatBatch;
import org.dithergen.model.StepGrid;
import org.dithergen.number.ScaleFormat;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FixedFormat;
import org.dithergen.spec.NumberFormat;

/** One thread's buffers, and the steps of a piece of a tensor through them. */
final class Chunk {
  /** A multiple of every scale group. With less, the threads would spend their time on turns. */
  static final int CAPACITY = 1 << 16;

  /** A factor's own rounding does not count as an overflow. */
  private static final double SLACK = 1 + 0x1p-22;

  final FloatBatch batch = new FloatBatch(CAPACITY);
  final byte[] bytes = Codec.room(CAPACITY);
  final Values before = new Values(CAPACITY);

  private final Values after = new Values(CAPACITY);
  private final int[] codes = new int[CAPACITY];
  private final byte[] scales = new byte[CAPACITY];

  /** Values that lie side by side among the samples too, and share a factor. */
  private record Run(int value, int sample, int count, double factor) {}

  private final List<Run> runs = new ArrayList<>();
  private int samples;
  private int values;
  private int groups;
  private int narrowed;

  /** The samples of a full chunk: whole operations, and whole bytes of any code. */
  static int size(Conversion conversion) {
    int unit = conversion.size() * Byte.SIZE;
    return CAPACITY / unit * unit;
  }

  int samples() {
    return samples;
  }

  int values() {
    return values;
  }

  /** Reads the piece that starts with a sample, and its factors. */
  void read(Job job, long first, InputStream in, TileCursor factors) throws IOException {
    Layout layout = job.layout();
    samples = (int) Math.min(size(job.conversion()), layout.samples() - first);
    values = (int) (layout.valuesBefore(first + samples) - layout.valuesBefore(first));
    groups =
        (int)
            Math.max(
                0,
                Math.min(samples / layout.size(), layout.groups().tiles() - first / layout.size()));
    IOUtils.readFully(in, bytes, 0, Codec.bytes(job.tensor().type(), values));
    runs.clear();
    layout.forEachRun(
        first,
        samples,
        (value, sample, count) -> {
          for (int done = 0; done < count; ) {
            int length = factors.run(count - done);
            runs.add(new Run(value + done, sample + done, length, factors.pass(length)));
            done += length;
          }
        });
  }

  /** Fills the batch with the samples. */
  void spread(Job job) {
    Codec.decode(job.tensor(), bytes, values, before);
    if (values < samples) {
      Arrays.fill(batch.values, 0, samples, 0);
    }
    Narrowing narrowing = new Narrowing(job.tensor(), job.recipe(), job.conversion());
    narrowed = 0;
    for (Run run : runs) {
      narrowed +=
          narrowing.fill(before, run.value, run.factor, batch.values, run.sample, run.count);
    }
  }

  /** Makes the output's bytes from the batch's results, and returns what they have lost. */
  TensorErrors gather(Job job) {
    TensorErrors errors = new TensorErrors();
    errors.addNarrowed(narrowed);
    double given = job.given();
    boolean measured = job.recipe().measures();
    if (job.codes()) {
      encode(job);
    } else {
      Restoring restoring = Restoring.of(given, job.written());
      forEachScale(
          job,
          (run, scale) ->
              errors.addConfined(
                  restoring.apply(
                      batch.results,
                      run.sample,
                      measured ? scale * Factors.inverse(run.factor) : scale,
                      after.doubles,
                      run.value,
                      run.count)));
      Codec.encode(job.written(), after, values, codes, bytes);
    }
    CutBias.Gauge gauge = CutBias.Gauge.of(job.conversion());
    double largest =
        job.conversion().to().format().largest() * (job.recipe().reachesLargest() ? SLACK : 1);
    Values results = new Values(batch.results);
    forEachScale(
        job,
        (run, scale) -> {
          double unit = measured ? scale * Factors.inverse(run.factor) : scale / given;
          if (job.codes()) {
            errors.add(before, run.value, results, run.sample, unit, run.count, largest * unit);
          } else {
            errors.add(before, run.value, after, run.value, 1, run.count, largest * unit);
          }
          errors.cut().add(gauge, batch.values, run.sample, run.sample + run.count, scale);
        });
    return errors;
  }

  private void encode(Job job) {
    NumberFormat to = job.conversion().to().format();
    new StepGrid(to).encode(batch, samples, codes);
    for (Run run : runs) {
      System.arraycopy(codes, run.sample, codes, run.value, run.count);
    }
    if (job.written().equals(ElementType.F64)) {
      Codec.spell(codes, to instanceof FixedFormat, values, bytes);
    } else {
      Codec.pack(job.written(), codes, values, bytes);
    }
  }

  /** Goes through the runs of values that share a scale too. */
  private void forEachScale(Job job, ObjDoubleConsumer<Run> action) {
    Optional<Scaling> scaling = job.conversion().scaling();
    if (scaling.isEmpty()) {
      runs.forEach(run -> action.accept(run, 1));
      return;
    }
    int size = scaling.get().size();
    ScaleFormat format = scaling.get().format();
    for (Run run : runs) {
      for (int done = 0, group = run.sample / size; done < run.count; done += size, group++) {
        action.accept(
            new Run(
                run.value + done, run.sample + done, Math.min(size, run.count - done), run.factor),
            format.decode(batch.scales[group]));
      }
    }
  }

  void write(Job job, OutputStream out, OutputStream scaleCodes) throws IOException {
    out.write(bytes, 0, Codec.bytes(job.written(), values));
    if (job.codes() && job.conversion().scaling().isPresent()) {
      for (int group = 0; group < groups; group++) {
        scales[group] = (byte) batch.scales[group];
      }
      scaleCodes.write(scales, 0, groups);
    }
  }
}
