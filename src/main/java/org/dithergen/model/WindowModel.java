package org.dithergen.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.dithergen.Internal;
import org.dithergen.signal.Stencil;

/**
 * The samples that a filter's weights meet. Those from before the start, or outside a picture, are
 * 0.
 */
@Internal
public final class WindowModel {
  private final Stencil stencil;

  /** The latest samples of a signal, or lines of a picture, the newest first. */
  private final List<long[]> history = new ArrayList<>();

  private int column;

  /** Models one lane from a reset on. */
  public WindowModel(Stencil stencil) {
    this.stencil = stencil;
  }

  /**
   * Takes a pixel's channels, or one sample, and returns those of its sums in the order of their
   * weights.
   *
   * @param last whether it ends a picture
   */
  public long[] next(long[] pixel, boolean last) {
    if (!stencil.isOfPictures()) {
      remember(pixel.clone());
      return IntStream.range(0, stencil.size()).mapToLong(age -> sample(age, 0)).toArray();
    }
    if (column == 0) {
      remember(new long[stencil.line() * stencil.inputs()]);
    }
    System.arraycopy(pixel, 0, history.get(0), column * stencil.inputs(), pixel.length);
    long[] window = new long[stencil.terms()];
    int term = 0;
    for (int channel = 0; channel < stencil.inputs(); channel++) {
      for (int up = stencil.size() - 1; up >= 0; up--) {
        for (int left = stencil.size() - 1; left >= 0; left--) {
          window[term++] = sample(up, (column - left) * stencil.inputs() + channel);
        }
      }
    }
    column = last ? 0 : (column + 1) % stencil.line();
    if (last) {
      history.clear();
    }
    return window;
  }

  private void remember(long[] newest) {
    history.add(0, newest);
    if (history.size() > stencil.size()) {
      history.remove(stencil.size());
    }
  }

  private long sample(int age, int place) {
    return age < history.size() && place >= 0 ? history.get(age)[place] : 0;
  }
}
