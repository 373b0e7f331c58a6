package org.dithergen.sim.driver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.stream.LongStream;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Port;
import org.jspecify.annotations.Nullable;

/**
 * Plays one episode cycle by cycle. sim/driver.cpp does the same for Verilator, drawing the same
 * random numbers in the same order, so that a seed gives one run on every back end.
 */
final class EpisodeRun {
  private final LockstepSession bench;
  private final long[] values;
  private final Episode episode;
  private final List<Source> sources = new ArrayList<>();
  private final List<Sink> sinks = new ArrayList<>();
  private final PortWords noisy;
  private long quiet;

  EpisodeRun(LockstepSession bench, Episode episode) {
    this.bench = bench;
    this.values = bench.values;
    this.episode = episode;
    for (Channel channel : bench.wiring.outputs) {
      sinks.add(new Sink(channel, episode.expected().get(sinks.size())));
    }
    for (Channel channel : bench.wiring.inputs) {
      sources.add(new Source(channel, episode.inputs().get(sources.size())));
    }
    noisy =
        new PortWords(
            bench.wiring.loose.stream().filter(p -> !episode.held().containsKey(p)).toList());
    episode
        .held()
        .forEach((port, value) -> Pins.write(port, value, values, bench.pins.offset(port)));
  }

  Outcome run() {
    long limit = episode.quietLimit();
    long linger = episode.linger();
    for (long elapsed = 1; ; elapsed++) {
      long cycle = bench.cycle();
      sources.forEach(Source::drive);
      sinks.forEach(Sink::drive);
      noisy.fill(word -> Noise.word(bench.seed, cycle, word));
      int unknown = bench.step(false).nextSetBit(0);
      if (unknown >= 0) {
        return end(Outcome.Ending.UNKNOWN_VALUE, unknown);
      }
      quiet++;
      boolean done = true;
      for (Source source : sources) {
        done &= source.observe(cycle);
      }
      for (int index = 0; index < sinks.size(); index++) {
        Sink sink = sinks.get(index);
        Outcome.Ending broken = sink.observe(cycle);
        if (broken != null) {
          return end(broken, index);
        }
        done &= sink.taken >= sink.expected;
      }
      if (elapsed == episode.cutAfter()) {
        return end(Outcome.Ending.CUT, 0);
      } else if (done ? linger-- <= 0 : quiet > limit) {
        return end(done ? Outcome.Ending.COMPLETE : Outcome.Ending.HUNG, 0);
      }
    }
  }

  private Outcome end(Outcome.Ending ending, int culprit) {
    return new Outcome(
        ending,
        culprit,
        bench.cycle() - 1,
        sources.stream().map(s -> new Outcome.Log(s.log.build().toArray(), 0)).toList(),
        sinks.stream().map(s -> new Outcome.Log(s.log.build().toArray(), s.shown.length)).toList());
  }

  private long length(int bits) {
    long random = bench.random();
    int scale = (int) ((random >>> 40) % (bits + 1));
    return 1 + (random & ((1L << scale) - 1));
  }

  /** The words of some ports, in order. */
  private final class PortWords {
    final int[] offsets;
    final long[] masks;

    PortWords(List<Port> ports) {
      offsets = new int[new Pins(ports).totalWords];
      masks = new long[offsets.length];
      int next = 0;
      for (Port port : ports) {
        for (int word = 0; word < Pins.words(port); word++, next++) {
          offsets[next] = bench.pins.offset(port) + word;
          masks[next] = Pins.mask(port.width(), word);
        }
      }
    }

    void fill(IntToLongFunction words) {
      for (int word = 0; word < offsets.length; word++) {
        values[offsets[word]] = words.applyAsLong(word) & masks[word];
      }
    }
  }

  private class End {
    final int valid;
    final int ready;
    final int burst;
    final PortWords data;
    final LongStream.Builder log = LongStream.builder();
    final Episode.Rhythm rhythm;
    int taken;
    boolean willing;
    long left;

    End(Channel channel, Episode.Rhythm rhythm) {
      this.rhythm = rhythm;
      willing = rhythm.pauseBits() < 0 || bench.random() < 0;
      left = rhythm.pauseBits() < 0 ? Long.MAX_VALUE : 0;
      valid = bench.pins.offset(channel.valid());
      ready = channel.ready().map(bench.pins::offset).orElse(-1);
      burst = channel.burst();
      data = new PortWords(channel.data());
    }

    /** Whether this cycle lies in a run. */
    boolean goes() {
      if (--left <= 0) {
        willing = !willing;
        left = length(willing ? rhythm.runBits() : rhythm.pauseBits());
      }
      return willing;
    }

    boolean transfers() {
      boolean fires = values[valid] != 0 && (ready < 0 || values[ready] != 0);
      if (fires) {
        taken++;
      }
      return fires;
    }
  }

  private final class Source extends End {
    final Episode.Beats beats;
    boolean offering;

    Source(Channel channel, Episode.Beats beats) {
      super(channel, episode.stalls().source());
      this.beats = beats;
    }

    void drive() {
      boolean goes = goes();
      if (!offering) {
        offering = (goes || taken % burst != 0) && taken < beats.count();
        values[valid] = offering ? 1 : 0;
        int start = taken * beats.wordsPerBeat();
        data.fill(word -> offering ? beats.words()[start + word] : bench.random());
      }
    }

    boolean observe(long cycle) {
      if (transfers()) {
        quiet = 0;
        log.add(cycle);
        offering = false;
      }
      return taken == beats.count();
    }
  }

  private final class Sink extends End {
    final int expected;
    final long[] shown;
    boolean waiting;

    Sink(Channel channel, int expected) {
      super(channel, episode.stalls().sink());
      this.expected = expected;
      this.shown = new long[data.offsets.length];
    }

    void drive() {
      if (ready >= 0) {
        boolean prompted = waiting || !episode.stalls().readyAwaitsValid();
        values[ready] = goes() && prompted && taken != expected ? 1 : 0;
      }
    }

    Outcome.@Nullable Ending observe(long cycle) {
      if (values[valid] == 0) {
        if (waiting) {
          return Outcome.Ending.VALID_DROPPED;
        }
        return taken % burst == 0 ? null : Outcome.Ending.BURST_BROKEN;
      } else if (taken == expected) {
        return episode.endless() ? null : Outcome.Ending.SURPLUS;
      }
      for (int word = 0; word < shown.length; word++) {
        if (waiting && shown[word] != values[data.offsets[word]]) {
          return Outcome.Ending.DATA_CHANGED;
        }
        shown[word] = values[data.offsets[word]];
      }
      if (!waiting) {
        log.add(cycle);
        Arrays.stream(shown).forEach(log);
      }
      waiting = !transfers();
      quiet = waiting || expected == Episode.ANY_NUMBER ? quiet : 0;
      return null;
    }
  }
}
