package org.dithergen.quantize;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.io.IOUtils;
import org.dithergen.model.FloatBatch;
import org.dithergen.number.Scaling;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.FloatFormat;

/** One thread's buffers, and the steps of a piece of a tensor through them. */
final class Chunk {
  /** A multiple of every number of lanes is within 256 of it, and all its arrays fit a cache. */
  private static final int CAPACITY = 1 << 15;

  final FloatBatch batch = new FloatBatch(CAPACITY);

  /** With room to read a whole int at the last code. */
  private final byte[] bytes = new byte[CAPACITY * Double.BYTES + Integer.BYTES];

  private final double[] before = new double[CAPACITY];
  private final double[] after = new double[CAPACITY];
  private long start;
  private int samples;
  private int values;

  /** The samples of a full chunk: whole operations, and whole bytes of any code. */
  static int size(Conversion block) {
    int unit = block.size() * Byte.SIZE;
    return CAPACITY / unit * unit;
  }

  int samples() {
    return samples;
  }

  int values() {
    return values;
  }

  void read(Job job, long first, InputStream in) throws IOException {
    Padding padding = job.padding();
    start = first;
    samples = (int) Math.min(size(job.block()), padding.samples() - first);
    values = (int) (padding.valuesBefore(first + samples) - padding.valuesBefore(first));
    IOUtils.readFully(in, bytes, 0, Codec.bytes(job.tensor().type(), values));
  }

  /** The greatest finite size among the values that were read. */
  double greatest(Job job) {
    Codec.decode(job.tensor(), bytes, values, before);
    double greatest = 0;
    for (int i = 0; i < values; i++) {
      double size = Math.abs(before[i]);
      if (size > greatest && Double.isFinite(size)) {
        greatest = size;
      }
    }
    return greatest;
  }

  /** Fills the batch with the samples. */
  void spread(Job job) {
    Codec.decode(job.tensor(), bytes, values, before);
    if (values < samples) {
      Arrays.fill(batch.values, 0, samples, 0);
    }
    job.padding()
        .forEachRun(
            start,
            samples,
            (value, sample, count) ->
                Narrowing.fill(job, before, value, batch.values, sample, count));
  }

  /** Takes the results of so many samples out of their scales. */
  private void unscale(Job job, int value, int sample, int count) {
    double scale = scale(job, sample);
    double factor = job.factor();
    for (int i = 0; i < count; i++) {
      float result = batch.results[sample + i];
      // Processors differ in which NaN a product gives.
      after[value + i] =
          Double.isNaN(scale) ? Double.NaN : Float.isNaN(result) ? result : result * scale / factor;
    }
  }

  /** Makes the output's bytes from the batch's results, and returns what they have lost. */
  TensorErrors gather(Job job) {
    FloatFormat to = job.to();
    TensorErrors errors = new TensorErrors();
    if (job.codes()) {
      job.padding()
          .forEachRun(
              start,
              samples,
              (value, sample, count) -> {
                for (int i = 0; i < count; i++) {
                  after[value + i] = batch.results[sample + i];
                }
              });
      Codec.pack(job.written(), values, bytes, i -> to.encode(after[i]));
    }
    forEachScale(job, (value, sample, count) -> unscale(job, value, sample, count));
    if (!job.codes()) {
      errors.addConfined(Codec.confine(job.written(), after, values));
      Codec.encode(job.written(), after, values, bytes);
    }
    forEachScale(
        job,
        (value, sample, count) -> {
          double scale = scale(job, sample);
          errors.add(before, after, value, value + count, to.largest() * scale / job.factor());
          errors.cut().add(job.block(), batch.values, sample, sample + count, scale);
        });
    return errors;
  }

  private double scale(Job job, int sample) {
    Optional<Scaling> scaling = job.block().scaling();
    return scaling.isPresent()
        ? scaling.get().format().decode(batch.scales[sample / scaling.get().size()])
        : 1;
  }

  /** Goes through the runs of values that share a scale. */
  private void forEachScale(Job job, Padding.Run action) {
    int longest = job.block().scaling().isPresent() ? job.block().size() : CAPACITY;
    job.padding()
        .forEachRun(
            start,
            samples,
            (value, sample, count) -> {
              for (int done = 0; done < count; done += longest) {
                action.accept(value + done, sample + done, Math.min(longest, count - done));
              }
            });
  }

  void write(Job job, OutputStream out, OutputStream scales) throws IOException {
    out.write(bytes, 0, Codec.bytes(job.written(), values));
    if (job.codes() && job.block().scaling().isPresent()) {
      ByteArrayOutputStream codes = new ByteArrayOutputStream();
      forEachScale(
          job, (value, sample, count) -> codes.write(batch.scales[sample / job.block().size()]));
      codes.writeTo(scales);
    }
  }
}
