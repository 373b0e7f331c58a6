package org.dithergen.catalog.contract;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.spec.Groups;

/**
 * A block's streams, and how the beats on them belong together.
 *
 * @param inputs the last is the one whose first beat starts an operation
 * @param answersEach whether every operation is one beat or frame in, and one beat or frame out
 * @param turns present where two input streams are not open at the same time
 * @param groups present where several beats of the last input lead to a run of results
 */
public record Protocol(
    List<PortStream> inputs,
    PortStream output,
    boolean answersEach,
    Optional<Turns> turns,
    Optional<Groups> groups) {
  /**
   * The first stream takes so many beats. The second then takes rows, until one ends with its mark
   * high, and it is the first stream's turn again.
   */
  public record Turns(int firstBeats, int rowBeats, String mark) {}

  /** One result for each beat or frame that comes in, in order. */
  public static Protocol answering(PortStream input, PortStream output) {
    return new Protocol(List.of(input), output, true, Optional.empty(), Optional.empty());
  }

  /** Results that come only after so many beats, or after one with its mark high. */
  public static Protocol gathering(PortStream input, int mostBeats, PortStream output) {
    return new Protocol(
        List.of(input),
        output,
        false,
        Optional.empty(),
        Optional.of(new Groups(mostBeats, true, false)));
  }

  /** Results that come only after so many beats, which in packets a mark may have filled up. */
  public static Protocol inScaleGroups(
      PortStream input, int beats, boolean packets, PortStream output) {
    return new Protocol(
        List.of(input),
        output,
        false,
        Optional.empty(),
        Optional.of(new Groups(beats, packets, packets)));
  }

  /** Beats out, for ever, with none coming in. */
  public static Protocol source(PortStream output) {
    return new Protocol(List.of(), output, false, Optional.empty(), Optional.empty());
  }

  public static Protocol inTurns(
      PortStream first, PortStream second, Turns turns, PortStream output) {
    return new Protocol(
        List.of(first, second),
        output,
        false,
        Optional.of(turns),
        Optional.of(new Groups(turns.rowBeats(), false, false)));
  }

  /** The input whose first beat starts an operation. There must be one. */
  public PortStream operands() {
    return inputs.get(inputs.size() - 1);
  }

  /** Whether its beats are pixels, whose marks leave with their results. */
  public boolean marksFirst() {
    return output.fields().stream().anyMatch(field -> field.role() == Field.Role.FIRST);
  }

  /** The inputs, and then the output. */
  public List<PortStream> streams() {
    return Stream.concat(inputs.stream(), Stream.of(output)).toList();
  }

  /** Refuses hardware whose streams are not these, which is a mistake in the block's definition. */
  public void requireMatch(Module module) {
    List<String> declared =
        streams().stream()
            .map(
                stream ->
                    outline(
                        stream.name(),
                        !stream.equals(output),
                        stream.kind() == PortStream.Kind.HANDSHAKE,
                        stream.frame(),
                        stream.fields().stream().map(Field::port)))
            .toList();
    List<String> built =
        module.channels().stream()
            .map(
                channel ->
                    outline(
                        channel.name(),
                        channel.isInput(),
                        channel.ready().isPresent(),
                        channel.burst(),
                        channel.data().stream().map(Port::name)))
            .toList();
    if (!declared.equals(built)) {
      throw new IllegalStateException(
          "the definition declares " + declared + ", but " + module + " has " + built);
    }
  }

  private static String outline(
      String name, boolean input, boolean ready, int frame, Stream<String> ports) {
    return (input ? "input " : "output ")
        + name
        + (ready ? " with ready " : " in runs of " + frame + " ")
        + ports.toList();
  }
}
