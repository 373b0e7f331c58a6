package org.dithergen.quantize;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The threads that round tensors. Each takes a chunk through all its steps, and they take turns at
 * the three that have an order: reading, the decisions, and writing. So neither the bytes nor the
 * sums of errors depend on how many there are.
 */
final class RoundingThreads implements AutoCloseable {
  /** More would only wait for their turns. */
  private static final int MOST_THREADS = 16;

  private final int threads;
  private final List<Chunk> chunks = new ArrayList<>(List.of(new Chunk()));
  private final ExecutorService helpers = Executors.newCachedThreadPool();
  private final LongConsumer progress;

  /** The progress is told how many further values are done. */
  RoundingThreads(int threads, LongConsumer progress) {
    this.threads = Math.min(MOST_THREADS, threads);
    this.progress = progress;
  }

  /** The greatest finite size in a job's tensor. */
  double greatest(Job job) throws IOException {
    Chunk chunk = chunks.get(0);
    double greatest = 0;
    try (InputStream in = job.tensor().data().open()) {
      for (long first = 0; first < job.padding().values(); first += chunk.samples()) {
        chunk.read(job, first, in);
        greatest = Math.max(greatest, chunk.greatest(job));
      }
    }
    return greatest;
  }

  TensorErrors round(Job job, RoundingEngine engine, OutputStream out, OutputStream scales)
      throws IOException {
    int size = Chunk.size(job.block());
    long count = Padding.roundedUp(job.padding().samples(), size) / size;
    TensorErrors errors = new TensorErrors();
    AtomicLong issued = new AtomicLong();
    Turns reading = new Turns();
    Turns deciding = new Turns();
    Turns writing = new Turns();
    try (InputStream in = job.tensor().data().open()) {
      together(
          (int) Math.min(threads, count),
          List.of(reading, deciding, writing),
          chunk -> {
            for (long number = issued.getAndIncrement();
                number < count;
                number = issued.getAndIncrement()) {
              long first = number * size;
              reading.take(number, () -> chunk.read(job, first, in));
              chunk.spread(job);
              engine.prepare(chunk.batch, chunk.samples());
              deciding.take(number, () -> engine.round(chunk.batch, chunk.samples()));
              engine.finish(chunk.batch, chunk.samples());
              TensorErrors own = chunk.gather(job);
              writing.take(
                  number,
                  () -> {
                    chunk.write(job, out, scales);
                    errors.add(own);
                    progress.accept(chunk.values());
                  });
            }
          });
    }
    return errors;
  }

  private interface Work {
    void run(Chunk chunk) throws IOException;
  }

  /** Runs the work on so many threads, this one among them, and throws the first failure. */
  private void together(int count, List<Turns> turns, Work work) {
    while (chunks.size() < count) {
      chunks.add(new Chunk());
    }
    AtomicReference<@Nullable Throwable> failure = new AtomicReference<>();
    Consumer<Chunk> guarded =
        chunk -> {
          try {
            work.run(chunk);
          } catch (IOException | RuntimeException | Error e) {
            failure.compareAndSet(null, e);
            turns.forEach(Turns::abandon);
          }
        };
    List<CompletableFuture<Void>> others =
        chunks.stream()
            .limit(count)
            .skip(1)
            .map(chunk -> CompletableFuture.runAsync(() -> guarded.accept(chunk), helpers))
            .toList();
    guarded.accept(chunks.get(0));
    others.forEach(CompletableFuture::join);
    Throwable first = failure.get();
    if (first != null) {
      throw org.apache.commons.lang3.exception.ExceptionUtils.asRuntimeException(first);
    }
  }

  @Override
  public void close() {
    helpers.shutdownNow();
  }
}
