package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.LongFunction;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the seeds of a module and of its instances apart, so that their random bits differ. */
final class Seeds {
  static final String PARAMETER = "SEED";

  /** Far enough that the small seeds which people choose never meet a shifted one. */
  private static final long STRIDE = 1L << 32;

  private static final Shape SHAPE = Shape.unsigned(Long.SIZE);

  private static final int MOST_TWINS = 1 << 16;

  private final ModuleBuilder module;
  private final Set<Long> taken = new LinkedHashSet<>();
  private final List<Source> sources = new ArrayList<>();
  private final Set<Object> firstStates = new HashSet<>();
  private final Map<List<Long>, Long> lastShift = new HashMap<>();
  private @Nullable Signal parameter;
  private long fallback;

  /** A generator: its seed, and the first state that any seed would give it. */
  record Source(long seed, LongFunction<?> firstState) {}

  /** The default of a module's SEED and then every other seed below, and all its generators. */
  record InUse(List<Long> seeds, List<Source> sources) {
    static final InUse NONE = new InUse(List.of(), List.of());
  }

  Seeds(ModuleBuilder module) {
    this.module = module;
  }

  void addGenerator(LongFunction<?> firstState) {
    add(new Source(fallback, firstState));
  }

  private void add(Source source) {
    sources.add(source);
    firstStates.add(source.firstState.apply(source.seed));
  }

  Signal declare(long seed) {
    fallback = seed;
    taken.add(seed);
    parameter = module.parameter(PARAMETER, SHAPE, SHAPE.wrap(BigInteger.valueOf(seed)));
    return parameter;
  }

  /** Shifts a child's seeds until they and their states are free, and returns the first seed. */
  OptionalLong reserve(InUse child, Draft draft) {
    List<Long> wanted = child.seeds;
    if (wanted.isEmpty()) {
      return OptionalLong.empty();
    }
    long shift = firstFree(wanted, lastShift.getOrDefault(wanted, 0L));
    for (int twins = 0; hasTwins(child.sources, shift); twins++) {
      if (twins == MOST_TWINS) {
        throw draft.error(
            "its %s generators are too many to start apart; lengthen them with withLfsrBits(61)"
                .formatted(sources.size() + child.sources.size()));
      }
      shift = firstFree(wanted, shift + STRIDE);
    }
    lastShift.put(wanted, shift);
    for (long seed : wanted) {
      taken.add(seed + shift);
    }
    for (Source source : child.sources) {
      add(new Source(source.seed + shift, source.firstState));
    }
    return OptionalLong.of(wanted.get(0) + shift);
  }

  private long firstFree(List<Long> wanted, long from) {
    return LongStream.iterate(from, shift -> shift + STRIDE)
        .filter(shift -> wanted.stream().noneMatch(seed -> taken.contains(seed + shift)))
        .findFirst()
        .orElseThrow();
  }

  /** A shift hashes every state anew, so the child's own instances may meet each other too. */
  private boolean hasTwins(List<Source> added, long shift) {
    Map<Object, Long> owners = new HashMap<>();
    for (Source source : added) {
      Object state = source.firstState.apply(source.seed + shift);
      if (firstStates.contains(state)
          || owners.computeIfAbsent(state, free -> source.seed) != source.seed) {
        return true;
      }
    }
    return false;
  }

  /** A value that is the given seed by default, and moves with this module's SEED. */
  Signal follow(long seed) {
    Signal own = parameter != null ? parameter : declare(taken.iterator().next());
    return own.add(module.constant(SHAPE, SHAPE.wrap(BigInteger.valueOf(seed - fallback))));
  }

  /** Nothing if the module has no SEED. */
  InUse inUse() {
    return parameter == null
        ? InUse.NONE
        : new InUse(
            Stream.concat(Stream.of(fallback), taken.stream()).distinct().toList(),
            List.copyOf(sources));
  }
}
