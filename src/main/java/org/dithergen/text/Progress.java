package org.dithergen.text;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** Shows how far long work is: as a bar on a terminal, and elsewhere as a line at each tenth. */
public final class Progress {
  private static final int BAR = 30;
  private static final long QUIET_NANOS = 2_000_000_000L;

  private final PrintWriter out;
  private final boolean terminal;
  private String title = "";
  private long total;
  private long done;
  private long shownAt;

  public Progress(PrintWriter out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  /** Does the jobs on so many threads, and returns their results in order. */
  public <A, B> List<B> map(String what, List<A> jobs, int threads, Function<A, B> work) {
    begin(what, jobs.size());
    ExecutorService pool = Executors.newFixedThreadPool(threads);
    try {
      List<CompletableFuture<B>> results =
          jobs.stream()
              .map(job -> CompletableFuture.supplyAsync(() -> counted(work.apply(job)), pool))
              .toList();
      return results.stream().map(CompletableFuture::join).toList();
    } catch (CompletionException e) {
      throw org.apache.commons.lang3.exception.ExceptionUtils.asRuntimeException(
          requireNonNull(e.getCause()));
    } finally {
      pool.shutdownNow();
      end();
    }
  }

  private synchronized void begin(String what, int jobs) {
    title = what;
    total = jobs;
    done = 0;
    show();
  }

  private synchronized <B> B counted(B result) {
    done++;
    boolean newTenth = 10 * done / total > 10 * (done - 1) / total;
    if (terminal || (newTenth && System.nanoTime() - shownAt > QUIET_NANOS)) {
      show();
    }
    return result;
  }

  private void show() {
    shownAt = System.nanoTime();
    if (terminal) {
      int filled = (int) (BAR * done / Math.max(1, total));
      out.print(
          "\r"
              + title
              + " ["
              + "#".repeat(filled)
              + ".".repeat(BAR - filled)
              + "] "
              + done
              + "/"
              + total);
    } else {
      out.println(title + ": " + done + " of " + total);
    }
    out.flush();
  }

  private synchronized void end() {
    if (terminal) {
      out.println();
    }
  }
}
