package org.dithergen.sim;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;

/** Turns a user's transactions into episodes, and the first difference into an error. */
final class TransactionCheck {
  private static final long LINGER = 64;
  private static final List<Pass> PASSES =
      List.of(
          new Pass("at full rate", Episode.Stalls.NONE),
          new Pass("under short stalls", new Episode.Stalls(1, 2, false)),
          new Pass("under long stalls", new Episode.Stalls(4, 7, true)));

  private final Module module;
  private final Wiring wiring;
  private final Map<Port, BigInteger> held;
  private final long patience;
  private final List<List<Beat>> sent;
  private final List<List<Beat>> expected;
  private final List<Episode.Beats> inputs = new ArrayList<>();

  private record Pass(String name, Episode.Stalls stalls) {}

  TransactionCheck(Module module, Transactions all, Map<Port, BigInteger> held, long patience) {
    this.module = module;
    this.wiring = new Wiring(module);
    this.held = new LinkedHashMap<>(held);
    this.patience = patience;
    this.sent = byChannel(all.sent, wiring.inputs, "incoming");
    this.expected = byChannel(all.expected, wiring.outputs, "outgoing");
    if (all.sent.isEmpty() && all.expected.isEmpty()) {
      throw new IllegalArgumentException("there is nothing to check; add at least one beat");
    }
    for (Channel channel : wiring.inputs) {
      Pins pins = new Pins(channel.data());
      long[] words = new long[pins.totalWords];
      Episode.Beats beats = new Episode.Beats(channel);
      for (Beat beat : sent.get(inputs.size())) {
        for (Port port : channel.data()) {
          Pins.write(
              port, Pins.requireFit(port, beat.getBig(port.name())), words, pins.offset(port));
        }
        beats.add(words, 0);
      }
      inputs.add(beats);
    }
  }

  private static List<List<Beat>> byChannel(
      Map<String, List<Beat>> beats, List<Channel> channels, String kind) {
    List<String> names = channels.stream().map(Channel::name).toList();
    for (String name : beats.keySet()) {
      if (!names.contains(name)) {
        throw new IllegalArgumentException(
            "there is no %s stream '%s'; there are %s".formatted(kind, name, names));
      }
    }
    List<List<Beat>> result = new ArrayList<>();
    for (Channel channel : channels) {
      List<Beat> own = beats.getOrDefault(channel.name(), List.of());
      Set<String> ports = channel.data().stream().map(Port::name).collect(Collectors.toSet());
      for (Beat beat : own) {
        if (!beat.ports().equals(ports)) {
          throw new IllegalArgumentException(
              "a beat of '%s' must set exactly %s, not %s"
                  .formatted(channel.name(), new TreeSet<>(ports), beat));
        }
      }
      if (own.size() % channel.burst() != 0) {
        throw new IllegalArgumentException(
            "'%s' carries bursts of %d beats, so %d beats end in the middle of one"
                .formatted(channel.name(), channel.burst(), own.size()));
      }
      result.add(own);
    }
    return result;
  }

  long run(Simulation simulation) {
    List<Integer> counts = expected.stream().map(List::size).toList();
    long cycles = 0;
    for (Pass pass : PASSES) {
      if (cycles > 0) {
        simulation.reset();
      }
      Session session = simulation.session();
      session.submit(new Episode(inputs, counts, held, pass.stalls(), patience, LINGER, 0));
      Outcome outcome = session.collect();
      Optional<String> problem = firstDifference(outcome).or(() -> violation(outcome));
      if (problem.isPresent()) {
        throw new MismatchError(
            "%s, %s on %s: %s"
                .formatted(module.name(), pass.name(), simulation.simulator(), problem.get()));
      }
      cycles = outcome.lastCycle() + 1;
    }
    return cycles;
  }

  private Optional<String> violation(Outcome outcome) {
    List<Integer> arrived = outcome.outputs().stream().map(Outcome.Log::count).toList();
    return outcome
        .violation(module)
        .map(
            text ->
                "%s (cycle %d; beats out so far: %s)"
                    .formatted(text, outcome.lastCycle(), arrived));
  }

  private Optional<String> firstDifference(Outcome outcome) {
    for (int index = 0; index < expected.size(); index++) {
      Channel channel = wiring.outputs.get(index);
      Pins pins = new Pins(channel.data());
      Outcome.Log log = outcome.outputs().get(index);
      List<Beat> wanted = expected.get(index);
      for (int beat = 0; beat < log.count(); beat++) {
        Beat got = decode(pins, log, beat);
        if (!got.equals(wanted.get(beat))) {
          boolean paired = sent.size() == 1 && sent.get(0).size() == wanted.size();
          String cause = paired ? " for " + sent.get(0).get(beat) : "";
          return Optional.of(
              "beat %d of '%s'%s should be %s but is %s (cycle %d)"
                  .formatted(beat, channel.name(), cause, wanted.get(beat), got, log.cycle(beat)));
        }
      }
    }
    return Optional.empty();
  }

  private static Beat decode(Pins pins, Outcome.Log log, int index) {
    long[] words = new long[pins.totalWords];
    Arrays.setAll(words, word -> log.word(index, word));
    Beat beat = Beat.empty();
    for (Port port : pins.ports) {
      beat = beat.and(port.name(), port.shape().wrap(Pins.read(port, words, pins.offset(port))));
    }
    return beat;
  }
}
