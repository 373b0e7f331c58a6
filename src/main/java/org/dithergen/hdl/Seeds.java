package org.dithergen.hdl;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Keeps the seeds of a module and of its instances apart, so that their random bits differ. */
final class Seeds {
  static final String PARAMETER = "SEED";

  /** Far enough that the small seeds which people choose never meet a shifted one. */
  private static final long STRIDE = 1L << 32;

  private static final Shape SHAPE = Shape.unsigned(Long.SIZE);

  private final ModuleBuilder module;
  private final Set<Long> taken = new LinkedHashSet<>();
  private final Map<List<Long>, Long> lastShift = new HashMap<>();
  private @Nullable Signal parameter;
  private long fallback;

  Seeds(ModuleBuilder module) {
    this.module = module;
  }

  Signal declare(long seed) {
    fallback = seed;
    taken.add(seed);
    parameter = module.parameter(PARAMETER, SHAPE, SHAPE.wrap(BigInteger.valueOf(seed)));
    return parameter;
  }

  /** Shifts a child's seeds until none is taken, and returns the first of them. */
  OptionalLong reserve(List<Long> wanted) {
    if (wanted.isEmpty()) {
      return OptionalLong.empty();
    }
    long shift = lastShift.getOrDefault(wanted, 0L);
    while (collides(wanted, shift)) {
      shift += STRIDE;
    }
    lastShift.put(wanted, shift);
    for (long seed : wanted) {
      taken.add(seed + shift);
    }
    return OptionalLong.of(wanted.get(0) + shift);
  }

  private boolean collides(List<Long> wanted, long shift) {
    return wanted.stream().anyMatch(seed -> taken.contains(seed + shift));
  }

  /** A value that is the given seed by default, and moves with this module's SEED. */
  Signal follow(long seed) {
    Signal own = parameter != null ? parameter : declare(taken.iterator().next());
    return own.add(module.constant(SHAPE, SHAPE.wrap(BigInteger.valueOf(seed - fallback))));
  }

  /** The default of SEED and then every other seed below; none if there is no such parameter. */
  List<Long> inUse() {
    return parameter == null
        ? List.of()
        : Stream.concat(Stream.of(fallback), taken.stream()).distinct().toList();
  }
}
