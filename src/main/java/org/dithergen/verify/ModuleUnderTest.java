package org.dithergen.verify;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.stream.Stream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Simulation;
import org.dithergen.sim.Simulator;
import org.dithergen.sim.StreamFields;
import org.dithergen.sim.StreamVectors;
import org.dithergen.sim.Testbench;
import org.dithergen.sim.Transactions;
import org.dithergen.sim.driver.Pins;

/**
 * A user's own module, or files that claim to be it.
 *
 * @param streams one for each of the top's channels, in their order
 * @param patience after how many cycles with no transfer it counts as hung, if the user has said
 * @param longestWait the longest that was seen at full rate when the package was made; 0 if none
 *     was
 * @param axi whether the module lies behind an AXI4-Stream top
 */
public record ModuleUnderTest(
    Rtl rtl,
    List<StreamFields> streams,
    Golden golden,
    OptionalLong patience,
    long longestWait,
    boolean axi)
    implements UnderTest {
  /** On each input, or cycles, where the user gives no stimulus. */
  private static final int MADE_UP = 256;

  /**
   * Checks that the golden values suit the ports.
   *
   * @throws IllegalArgumentException if they do not
   */
  public ModuleUnderTest {
    if (golden.beats() > Golden.MOST_BEATS || bits(rtl.top(), streams, golden) > Golden.MOST_BITS) {
      throw new IllegalArgumentException(
          "a package holds %s beats and %s bits of them; give it fewer, and the long run to a Testbench"
              .formatted(Golden.MOST_BEATS, Golden.MOST_BITS));
    }
    StreamVectors.of(streams, golden.transactions(), true);
    Map<Port, BigInteger> held = values(rtl.top(), golden.held(), true);
    values(rtl.top(), golden.settled(), false);
    if (streams.isEmpty()) {
      CycleVectors.of(rtl.top(), golden.cycles(), held);
    }
    if (!(streams.isEmpty() ? golden.settled().isEmpty() : golden.cycles().isEmpty())) {
      throw new IllegalArgumentException(
          "a module with no stream has a model of every cycle, and only such a one; this has "
              + streams.size());
    }
  }

  private static long bits(Module top, List<StreamFields> streams, Golden golden) {
    Transactions all = golden.transactions();
    return golden.cycles().size() * top.ports().stream().mapToLong(Port::width).sum()
        + streams.stream()
            .mapToLong(
                stream ->
                    (long) stream.bits()
                        * (stream.isInput() ? all.sent() : all.expected())
                            .getOrDefault(stream.name(), List.of())
                            .size())
            .sum();
  }

  private static Map<Port, BigInteger> values(
      Module top, Map<String, BigInteger> byName, boolean inputs) {
    List<Port> plain = top.plainPorts().stream().filter(port -> port.isInput() == inputs).toList();
    Map<Port, BigInteger> values = new LinkedHashMap<>();
    byName.forEach(
        (name, value) -> {
          Port port =
              Pins.find(plain, (inputs ? "input" : "output") + " outside the streams", name);
          values.put(port, Pins.requireFit(port, value));
        });
    return values;
  }

  @Override
  public ModuleUnderTest withSources(Map<String, String> files) {
    return new ModuleUnderTest(rtl.withSources(files), streams, golden, patience, longestWait, axi);
  }

  public ModuleUnderTest with(Golden values) {
    return new ModuleUnderTest(rtl, streams, values, patience, longestWait, axi);
  }

  @Override
  public Verifier verifier(Simulator simulator, long seed, OptionalLong count) {
    return new Replay(this, simulator, seed, count);
  }

  /** Plays its vectors once at full rate, and checks what comes out. */
  public void playOnce(Testbench bench) {
    try (Simulation simulation = bench.start()) {
      new Playback(this, simulation, 1).whole(0);
    }
  }

  public Map<Port, BigInteger> held() {
    return values(rtl.top(), golden.held(), true);
  }

  public Map<Port, BigInteger> settled() {
    return values(rtl.top(), golden.settled(), false);
  }

  /** The cycles with no transfer after which a simulation counts it as hung. */
  public long hangsAfter() {
    return patience.orElse(Testbench.USUAL_PATIENCE);
  }

  /** Whether anything is expected of the streams' data, or of the outputs in some cycle. */
  public boolean hasModel() {
    return !golden.transactions().expected().isEmpty()
        || golden.cycles().stream()
            .anyMatch(
                cycle ->
                    cycle.asMap().keySet().stream()
                        .anyMatch(name -> !rtl.top().port(name).orElseThrow().isInput()));
  }

  /** The stored beats, or else random ones from this seed. */
  public List<StreamVectors> vectors(long seed) {
    Transactions all = golden.transactions();
    if (!golden.hasStimulus()) {
      all = new Transactions();
      Random random = new Random(seed);
      for (StreamFields stream : streams) {
        int burst = stream.channel().burst();
        for (int beat = 0;
            stream.isInput() && beat < Math.max(2, MADE_UP / burst) * (long) burst;
            beat++) {
          all.send(
              stream.name(),
              noise(stream.fields().stream().map(StreamFields.Field::asPort), random));
        }
      }
    }
    return StreamVectors.of(streams, all, hasModel());
  }

  /** The same for a module with no stream. */
  public CycleVectors cycles(long seed) {
    Random random = new Random(seed);
    List<Port> free =
        rtl.top().ports().stream()
            .filter(port -> port.isInput() && !golden.held().containsKey(port.name()))
            .toList();
    return CycleVectors.of(
        rtl.top(),
        golden.hasStimulus()
            ? golden.cycles()
            : Stream.generate(() -> noise(free.stream(), random)).limit(MADE_UP).toList(),
        held());
  }

  private static Beat noise(Stream<Port> ports, Random random) {
    Map<String, BigInteger> values = new LinkedHashMap<>();
    ports.forEach(
        port -> values.put(port.name(), port.shape().wrap(new BigInteger(port.width(), random))));
    return Beat.of(values);
  }
}
