package org.dithergen.sim;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.dithergen.Internal;

/**
 * The beats that one stream is to carry from a reset on.
 *
 * @param isOpen whether it is an output of which nothing is expected, so that any beats may come
 * @param tag the bits of a word in which beats must differ to overtake each other; 0 where none may
 */
@Internal
public record StreamVectors(
    StreamFields layout, List<BigInteger> words, boolean isOpen, BigInteger tag) {
  /** Beats that come in this order. */
  public StreamVectors(StreamFields layout, List<BigInteger> words) {
    this(layout, words, false, BigInteger.ZERO);
  }

  /**
   * Checks transactions against the streams, and lays them out in the streams' order.
   *
   * @param modelled whether an output with no beats must stay silent; otherwise every output is
   *     open
   */
  public static List<StreamVectors> of(
      List<StreamFields> streams, Transactions all, boolean modelled) {
    requireKnown(all.sent().keySet(), streams, true);
    requireKnown(all.expected().keySet(), streams, false);
    requireKnown(all.tags().keySet(), streams, false);
    List<StreamVectors> result = new ArrayList<>();
    for (StreamFields stream : streams) {
      List<BigInteger> words =
          (stream.isInput() ? all.sent() : all.expected())
              .getOrDefault(stream.name(), List.of()).stream().map(stream::word).toList();
      if (words.size() % stream.channel().burst() != 0) {
        throw new IllegalArgumentException(
            "'%s' carries bursts of %s beats, so %s beats end in the middle of one"
                .formatted(stream.name(), stream.channel().burst(), words.size()));
      }
      String tag = all.tags().get(stream.name());
      result.add(
          new StreamVectors(
              stream,
              words,
              !modelled && !stream.isInput(),
              tag == null ? BigInteger.ZERO : stream.mask(tag)));
    }
    return result;
  }

  private static void requireKnown(Set<String> given, List<StreamFields> streams, boolean inputs) {
    List<String> names =
        streams.stream()
            .filter(stream -> stream.isInput() == inputs)
            .map(StreamFields::name)
            .toList();
    for (String name : given) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "there is no %s stream '%s'; there are %s"
                .formatted(inputs ? "incoming" : "outgoing", name, names));
      }
    }
  }

  /** Whether the top receives them. */
  public boolean isInput() {
    return layout.isInput();
  }
}
