package org.dithergen.blocks.top;

import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.spec.Groups;

/**
 * A module's streams as AXI4-Stream interfaces.
 *
 * @param inputs the last is the one whose tuser, and perhaps tlast, go with the results
 * @param marks present for a block, whose one output answers its operations in order
 */
public record AxiLayout(List<AxiStream> inputs, List<AxiStream> outputs, Optional<Marks> marks) {
  /** The operations that a block which gathers may store, besides those in its pipeline. */
  private static final int STORED = 2;

  /**
   * What the top must know to keep tlast and tuser beside their operations.
   *
   * @param groups present where several beats in lead to a run of results
   */
  public record Marks(int userBits, int latency, int interval, Optional<Groups> groups) {}

  /**
   * Lays out a module's streams, which must all have a ready.
   *
   * @param isLast whether a data port is its stream's own last flag
   * @param isFirst whether it marks a picture's first pixel
   */
  public static AxiLayout of(
      Module module, Predicate<Port> isLast, Predicate<Port> isFirst, Optional<Marks> marks) {
    return new AxiLayout(
        streams(module, true, isLast, isFirst), streams(module, false, isLast, isFirst), marks);
  }

  private static List<AxiStream> streams(
      Module module, boolean inputs, Predicate<Port> isLast, Predicate<Port> isFirst) {
    List<Channel> channels =
        module.channels().stream().filter(channel -> channel.isInput() == inputs).toList();
    return channels.stream()
        .map(
            inner ->
                AxiStream.of(
                    (inputs ? "s_axis" : "m_axis")
                        + (channels.size() == 1 ? "" : "_" + inner.name()),
                    inner,
                    inner.data().stream().filter(isLast).findFirst(),
                    inner.data().stream().filter(isFirst).findFirst()))
        .toList();
  }

  /** The inputs, and then the outputs. */
  public List<AxiStream> streams() {
    return Stream.concat(inputs.stream(), outputs.stream()).toList();
  }

  /** A block's only output. */
  public AxiStream output() {
    return outputs.get(0);
  }

  public int userBits() {
    return marks.map(Marks::userBits).orElse(0);
  }

  public Optional<Groups> groups() {
    return marks.flatMap(Marks::groups);
  }

  /**
   * Whether an input's tlast goes with its beat, since the block has no such flag of its own, or
   * only passes a pixel's marks on.
   */
  public boolean carriesLast() {
    return marks.isPresent()
        && !inputs.isEmpty()
        && (output().ownLast().isEmpty() || output().ownFirst().isPresent());
  }

  /**
   * How many operations of a block may have their marks in the top, given whether it has a skid
   * buffer.
   */
  public int queueDepth(boolean skid) {
    Marks timing = marks.orElseThrow();
    // With a skid buffer, results leave by registers alone, so their place can be taken at once.
    return (timing.latency() - (skid ? 1 : 0)) / timing.interval()
        + (groups().isPresent() ? STORED + 1 : 1);
  }
}
