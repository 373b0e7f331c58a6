package org.dithergen.quantize;

import static java.util.Objects.requireNonNull;

import java.io.Closeable;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.dithergen.data.tensor.Tensor;
import org.dithergen.data.tensor.Workspace;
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
  private final Workspace workspace;
  private final LongConsumer progress;

  /** A task with what it reads. */
  private record Reading(Task task, InputStream in, TileCursor factors) {}

  /** A chunk that has been read. */
  private record Piece(Task task, long number) {}

  /** The progress is told how many further values are done. */
  RoundingThreads(int threads, Workspace workspace, LongConsumer progress) {
    this.threads = Math.min(MOST_THREADS, threads);
    this.workspace = workspace;
    this.progress = progress;
  }

  /**
   * Does some tasks on one tensor, which is read once for all of them; and once before, if any of
   * them needs its greatest sizes.
   */
  void round(Tensor tensor, List<Task> tasks) throws IOException {
    Deque<Closeable> open = new ArrayDeque<>();
    try {
      Map<TileGrid, TileSizes> sizes = new HashMap<>();
      for (Task task : tasks) {
        if (task.job.recipe().measures()) {
          sizes.computeIfAbsent(task.job.factorGrid(), grid -> new TileSizes(grid, workspace));
        }
      }
      sizes.values().forEach(open::push);
      measure(tensor, sizes.values());
      InputStream data = tensor.data().open();
      open.push(data);
      Iterator<InputStream> views = SharedInput.of(data, tensor.bytes(), tasks.size()).iterator();
      List<Reading> readings = new ArrayList<>();
      for (Task task : tasks) {
        TileCursor.Numbers greatest = () -> 0;
        if (task.job.recipe().measures()) {
          DataInputStream measured = requireNonNull(sizes.get(task.job.factorGrid())).open();
          open.push(measured);
          greatest = measured::readDouble;
        }
        InputStream in = Bands.reading(views.next(), task.job.layout().groups(), tensor.type());
        readings.add(new Reading(task, in, task.factors(greatest)));
      }
      round(readings);
    } finally {
      IOUtils.close(open.toArray(Closeable[]::new));
    }
  }

  private void measure(Tensor tensor, Collection<TileSizes> sizes) throws IOException {
    if (sizes.isEmpty()) {
      return;
    }
    Chunk chunk = chunks.get(0);
    try (InputStream in = tensor.data().open()) {
      for (long left = tensor.elements(); left > 0; left -= Chunk.CAPACITY) {
        int count = (int) Math.min(left, Chunk.CAPACITY);
        IOUtils.readFully(in, chunk.bytes, 0, Codec.bytes(tensor.type(), count));
        Codec.decode(tensor, chunk.bytes, count, chunk.before);
        for (TileSizes own : sizes) {
          own.add(chunk.before, count);
        }
      }
    }
  }

  private void round(List<Reading> readings) {
    List<Task> tasks = readings.stream().map(Reading::task).toList();
    together(
        (int) Math.min(threads, tasks.stream().mapToLong(Task::piecesLeft).sum()),
        tasks.stream().flatMap(task -> Stream.of(task.deciding, task.writing)).toList(),
        chunk -> {
          for (Optional<Piece> piece = next(readings, chunk);
              piece.isPresent();
              piece = next(readings, chunk)) {
            piece.get().task.round(chunk, piece.get().number);
            progress.accept(chunk.values());
          }
        });
  }

  /** Reads for the task that is furthest behind, so that few bytes wait for any. */
  private synchronized Optional<Piece> next(List<Reading> readings, Chunk chunk)
      throws IOException {
    Reading last = null;
    for (Reading reading : readings) {
      if (reading.task.piecesLeft() > 0
          && (last == null || reading.task.valuesRead() < last.task.valuesRead())) {
        last = reading;
      }
    }
    return last == null
        ? Optional.empty()
        : Optional.of(new Piece(last.task, last.task.read(chunk, last.in, last.factors)));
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
