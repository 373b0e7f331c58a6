package org.dithergen.quantize;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.CancellationException;

/** Lets numbered pieces of work through one step, one at a time and in their order. */
final class Turns {
  private long next;
  private boolean abandoned;

  /** A step that must be taken in order. */
  interface Step {
    void run() throws IOException;
  }

  /** Waits for the number's turn, and takes the step. */
  void take(long number, Step step) throws IOException {
    synchronized (this) {
      while (next != number && !abandoned) {
        try {
          wait();
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new InterruptedIOException("interrupted");
        }
      }
      if (abandoned) {
        throw new CancellationException();
      }
    }
    step.run();
    synchronized (this) {
      next++;
      notifyAll();
    }
  }

  /** Releases all who wait, since a turn will never be taken. */
  synchronized void abandon() {
    abandoned = true;
    notifyAll();
  }
}
