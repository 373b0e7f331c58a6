package org.dithergen.sim;

import java.math.BigInteger;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.dithergen.Internal;
import org.jspecify.annotations.Nullable;

/** The values of a stream's data ports in one transfer. Immutable. */
public final class Beat {
  private final Map<String, BigInteger> values;

  private Beat(Map<String, BigInteger> values) {
    this.values = values;
  }

  /** Returns the beat of a stream that has no data ports. */
  public static Beat empty() {
    return new Beat(Map.of());
  }

  /** Returns a beat with one port's value. */
  public static Beat of(String port, long value) {
    return empty().and(port, value);
  }

  /** Returns a beat with one port's value, of any width. */
  public static Beat of(String port, BigInteger value) {
    return empty().and(port, value);
  }

  /** A beat with these values, in their order. */
  @Internal
  public static Beat of(Map<String, BigInteger> values) {
    return new Beat(new LinkedHashMap<>(values));
  }

  /** Each port's value. */
  @Internal
  public Map<String, BigInteger> asMap() {
    return Collections.unmodifiableMap(values);
  }

  /** Returns this beat with another port's value. */
  public Beat and(String port, long value) {
    return and(port, BigInteger.valueOf(value));
  }

  /** Returns this beat with another port's value, of any width. */
  public Beat and(String port, BigInteger value) {
    Map<String, BigInteger> more = new LinkedHashMap<>(values);
    more.put(port, value);
    return new Beat(more);
  }

  /** Returns a port's value, which must fit a long. */
  public long get(String port) {
    return getBig(port).longValueExact();
  }

  /** Returns a port's value, of any width. */
  public BigInteger getBig(String port) {
    BigInteger value = values.get(port);
    if (value == null) {
      throw new IllegalArgumentException("the beat " + this + " has no value for '" + port + "'");
    }
    return value;
  }

  Set<String> ports() {
    return values.keySet();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Beat beat && values.equals(beat.values);
  }

  @Override
  public int hashCode() {
    return values.hashCode();
  }

  @Override
  public String toString() {
    return values.toString();
  }
}
