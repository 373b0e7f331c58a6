package org.dithergen.text;

import java.io.PrintWriter;
import java.io.Writer;
import java.util.List;
import java.util.function.Function;
import org.dithergen.support.Futures;

/** Shows how far long work is: as a bar on a terminal, and elsewhere as a line at each tenth. */
public final class Progress {
  private static final int BAR = 30;
  private static final long REDRAW_NANOS = 100_000_000L;
  private static final long QUIET_NANOS = 2_000_000_000L;

  private final PrintWriter out;
  private final boolean terminal;
  private String title = "";
  private long total;
  private long done;
  private long shownAt;
  private boolean shown;

  public Progress(PrintWriter out, boolean terminal) {
    this.out = out;
    this.terminal = terminal;
  }

  /** One that shows nothing. */
  public static Progress silent() {
    return new Progress(new PrintWriter(Writer.nullWriter()), false);
  }

  /** Does the jobs on so many threads, and returns their results in order. */
  public <A, B> List<B> map(String what, List<A> jobs, int threads, Function<A, B> work) {
    begin(what, jobs.size());
    return share(jobs, threads, work);
  }

  /** As {@link #map}, but shown only if it takes a while. */
  public <A, B> List<B> mapQuietly(String what, List<A> jobs, int threads, Function<A, B> work) {
    start(what, jobs.size());
    return share(jobs, threads, work);
  }

  private <A, B> List<B> share(List<A> jobs, int threads, Function<A, B> work) {
    try {
      return Futures.map(jobs, threads, work.andThen(this::counted));
    } finally {
      finish();
    }
  }

  private synchronized void begin(String what, long steps) {
    start(what, steps);
    show();
  }

  /** Starts work of so many steps, which is shown only if it takes a while. */
  public synchronized void start(String what, long steps) {
    title = what;
    total = steps;
    done = 0;
    shown = false;
    shownAt = System.nanoTime();
  }

  /** Says that so many more steps are done. */
  public synchronized void advance(long steps) {
    long before = done;
    done += steps;
    long waited = System.nanoTime() - shownAt;
    boolean due =
        terminal
            ? waited > REDRAW_NANOS || done == total
            : steps > 0 && 10 * done / total > 10 * before / total && waited > QUIET_NANOS;
    // Work that is over before it was first shown is not worth showing.
    if (due && (shown || done < total)) {
      show();
    }
  }

  private <B> B counted(B result) {
    advance(1);
    return result;
  }

  private void show() {
    shown = true;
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

  /** Ends the bar's line. */
  public synchronized void finish() {
    if (terminal && shown) {
      out.println();
    }
    shown = false;
  }
}
