package org.dithergen.support;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import org.apache.commons.lang3.exception.ExceptionUtils;

/** Work on other threads. */
public final class Futures {
  private Futures() {}

  /** The result, or whatever the work threw, as if it had run here. */
  public static <T> T join(CompletableFuture<T> work) {
    try {
      return work.join();
    } catch (CompletionException e) {
      throw ExceptionUtils.asRuntimeException(requireNonNull(e.getCause()));
    }
  }

  /** Does the jobs on so many threads, and returns their results in order. */
  public static <A, B> List<B> map(List<A> jobs, int threads, Function<A, B> work) {
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<B>> results =
          jobs.stream()
              .map(job -> CompletableFuture.supplyAsync(() -> work.apply(job), pool))
              .toList();
      return results.stream().map(Futures::join).toList();
    } finally {
      pool.shutdownNow();
    }
  }

  /** A thread that does not keep the program from ending. */
  public static Thread daemon(Runnable work) {
    Thread thread = new Thread(work, "dithergen-background");
    thread.setDaemon(true);
    return thread;
  }
}
