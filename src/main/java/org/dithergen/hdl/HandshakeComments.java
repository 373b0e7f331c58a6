package org.dithergen.hdl;

import java.util.Map;

/** What a stream's valid and ready say of themselves, unless the designer says more. */
final class HandshakeComments {
  private HandshakeComments() {}

  static Map<String, String> of(String stem, boolean hasReady, int burst) {
    String valid = stem + "valid";
    String ready = stem + "ready";
    if (hasReady) {
      return Map.of(
          valid, "A beat is on offer. It holds until " + ready + ".",
          ready, "With " + valid + ", the beat moves at this edge.");
    }
    return Map.of(
        valid,
        burst == 1
            ? "High in each cycle that carries a beat. There is no ready."
            : "High for " + burst + " cycles in a row. There is no ready.");
  }
}
