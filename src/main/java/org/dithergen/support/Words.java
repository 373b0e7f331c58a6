package org.dithergen.support;

import java.util.Locale;
import java.util.regex.Pattern;

/** The rules for text that every layer needs. */
public final class Words {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]");

  private Words() {}

  /** PER_PRODUCT as per-product. */
  public static String of(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** With a space for each control character, line break and half of a character. */
  public static String withoutControls(String text) {
    return CONTROL.matcher(text).replaceAll(" ");
  }

  /** With a question mark for each of those, so that a message shows where they are. */
  public static String markingControls(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
