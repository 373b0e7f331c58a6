package org.dithergen.sim;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.dithergen.Internal;
import org.dithergen.hdl.Module;
import org.dithergen.sim.driver.Wiring;

/** The beats to send on each incoming stream, and those to expect on each outgoing one. */
public final class Transactions {
  private final Map<String, List<Beat>> sent = new LinkedHashMap<>();
  private final Map<String, List<Beat>> expected = new LinkedHashMap<>();
  private final Map<String, String> tags = new LinkedHashMap<>();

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

  /**
   * Lets the beats of an outgoing stream overtake each other where they differ in this port, as
   * those behind a merge do. Beats with the same value in it must keep their order.
   */
  public Transactions interleave(String stream, String port) {
    tags.put(stream, port);
    return this;
  }

  /** Those of a module with one stream in and one out, which answers each beat with one beat. */
  @Internal
  public static Transactions answering(
      Module module, List<Beat> inputs, UnaryOperator<Beat> model) {
    Wiring wiring = new Wiring(module);
    if (wiring.inputs.size() != 1 || wiring.outputs.size() != 1) {
      throw new IllegalArgumentException(
          module
              + " must have one receiver() and one sender(); give it Transactions, which name each stream");
    }
    Transactions transactions = new Transactions();
    for (Beat input : inputs) {
      transactions.send(wiring.inputs.get(0).name(), input);
      transactions.expect(wiring.outputs.get(0).name(), model.apply(input));
    }
    return transactions;
  }

  /** The beats to send, by stream. */
  @Internal
  public Map<String, List<Beat>> sent() {
    return sent;
  }

  /** The beats to expect, by stream. */
  @Internal
  public Map<String, List<Beat>> expected() {
    return expected;
  }

  /** The port that each interleaved stream is ordered by. */
  @Internal
  public Map<String, String> tags() {
    return tags;
  }
}
