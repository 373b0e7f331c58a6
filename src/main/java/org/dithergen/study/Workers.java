package org.dithergen.study;

import java.util.List;
import java.util.function.Function;
import org.dithergen.text.Progress;

/** The threads that a study runs on, and where it shows how far it is. */
public record Workers(int threads, Progress progress) {
  public <A, B> List<B> map(String what, List<A> jobs, Function<A, B> work) {
    return progress.map(what, jobs, threads, work);
  }
}
