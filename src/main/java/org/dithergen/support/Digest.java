package org.dithergen.support;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Names content by its hash. */
public final class Digest {
  private Digest() {}

  /** The SHA-256 of the bytes, as {@code sha256sum} prints it. */
  public static String of(byte[] content) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(content));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java has SHA-256", e);
    }
  }

  /** The SHA-256 of the text in UTF-8. */
  public static String of(String text) {
    return of(text.getBytes(UTF_8));
  }
}
