package org.dithergen.data;

import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** The lines of a text table that hold something, with their numbers. */
final class Lines implements Closeable {
  private static final int MAX_LINE = 1 << 22;
  private static final int MOST_BREAKS = 1000;

  private final Path file;
  private final Reader reader;
  private final char[] buffer = new char[1 << 14];
  private final Deque<Line> returned = new ArrayDeque<>();
  private int at;
  private int end;
  private long number;
  private boolean afterReturn;

  /**
   * A line, with look-alike spaces and minus signs replaced by the plain ones.
   *
   * @param afterBlank whether a line with nothing on it came just before
   * @param afterEmptyRow whether one with separators or quotes alone did
   */
  record Line(long number, String text, boolean afterBlank, boolean afterEmptyRow) {
    boolean isComment() {
      return text.stripLeading().startsWith("#") && !text.matches("\\s*#(N/A|[A-Z/0]+[!?]).*");
    }
  }

  Lines(Path file, Reader reader) {
    this.file = file;
    this.reader = reader;
  }

  /** The next line with more than separators on it. */
  @Nullable Line next() throws IOException {
    boolean blank = false;
    boolean emptyRow = false;
    for (Line line = physical(); line != null; line = physical()) {
      Line whole = Separator.endsInQuotes(line.text) ? continued(line) : line;
      if (!StringUtils.containsOnly(whole.text, " \t,;|\"`")) {
        return new Line(whole.number, whole.text, blank, emptyRow);
      }
      blank |= whole.text.isBlank();
      emptyRow |= !whole.text.isBlank();
    }
    return null;
  }

  /**
   * Joins the lines of a row whose quoted cells hold line breaks, with a space for each break. A
   * quote that is never closed as RFC 4180 asks is a stray one, and must not swallow the rows
   * below.
   */
  private Line continued(Line first) throws IOException {
    if (first.isComment()) {
      return first;
    }
    Deque<Line> borrowed = new ArrayDeque<>();
    StringBuilder text = new StringBuilder(first.text);
    while (borrowed.size() < MOST_BREAKS && text.length() < MAX_LINE) {
      Line line = physical();
      if (line == null) {
        break;
      }
      borrowed.push(line);
      text.append(' ').append(line.text);
      if (line.text.contains("\"") && !Separator.endsInQuotes(text.toString())) {
        if (Separator.isWellQuoted(text.toString())) {
          return new Line(first.number, text.toString(), false, false);
        }
        break;
      }
    }
    borrowed.forEach(returned::push);
    return first;
  }

  private @Nullable Line physical() throws IOException {
    if (!returned.isEmpty()) {
      return returned.pop();
    }
    StringBuilder text = new StringBuilder();
    while (true) {
      int c = read();
      boolean sameBreak = c == '\n' && afterReturn;
      afterReturn = c == '\r';
      if (c >= 0 && c != '\n' && c != '\r') {
        append(text, (char) c);
      } else if (!sameBreak) {
        return c < 0 && text.isEmpty() ? null : new Line(++number, text.toString(), false, false);
      }
    }
  }

  private void append(StringBuilder text, char c) {
    if (c == 0 || text.length() == MAX_LINE) {
      throw new InputException(
          "%s, line %s: %s; save the table as CSV or .npy"
              .formatted(
                  file,
                  number + 1,
                  c == 0 ? "this is not text" : "a line may have " + MAX_LINE + " characters"));
    }
    // Old programs end a file with Ctrl-Z.
    boolean blank =
        c == 0x1a
            || (c > 0x7f && (Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT));
    text.append(blank ? ' ' : c == '−' ? '-' : c);
  }

  private int read() throws IOException {
    if (at == end) {
      at = 0;
      end = Math.max(0, reader.read(buffer));
    }
    return at < end ? buffer[at++] : -1;
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }
}
