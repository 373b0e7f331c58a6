package org.dithergen.data;

import java.nio.file.Path;
import java.util.Locale;
import org.apache.commons.lang3.StringUtils;

/**
 * What a file's name promises.
 *
 * @param format in lower case, with no dot and without any .gz; empty if the name has none
 */
public record FileEnding(String format, boolean gzipped) {
  public static FileEnding of(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    boolean gzipped = name.endsWith(".gz");
    return new FileEnding(
        StringUtils.substringAfterLast(gzipped ? name.substring(0, name.length() - 3) : name, "."),
        gzipped);
  }

  /** Whether it promises this format with no compression. */
  public boolean isPlain(String wanted) {
    return !gzipped && format.equals(wanted);
  }
}
