package org.dithergen.sim;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The beats to send on each incoming stream, and those to expect on each outgoing one. */
public final class Transactions {
  final Map<String, List<Beat>> sent = new LinkedHashMap<>();
  final Map<String, List<Beat>> expected = new LinkedHashMap<>();

  /** Starts with no beats. */
  public Transactions() {}

  /** Appends a beat to an incoming stream. */
  public Transactions send(String stream, Beat beat) {
    sent.computeIfAbsent(stream, name -> new ArrayList<>()).add(beat);
    return this;
  }

  /** Appends a beat to what an outgoing stream must carry. It needs a value for every port. */
  public Transactions expect(String stream, Beat beat) {
    expected.computeIfAbsent(stream, name -> new ArrayList<>()).add(beat);
    return this;
  }
}
