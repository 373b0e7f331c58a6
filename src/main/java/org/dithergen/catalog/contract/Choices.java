package org.dithergen.catalog.contract;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.dithergen.verilog.Reset;

/** Reads settings for a block, and records the value that each parameter ends up with. */
public final class Choices {
  private final Settings given;
  private final List<String> tags = new ArrayList<>();
  private final Map<String, String> idle = new LinkedHashMap<>();
  private Settings resolved;
  private Settings unstated = Settings.NONE;
  private Optional<RandomBits> randomBits = Optional.empty();

  public Choices(Settings given) {
    this.given = given;
    this.resolved = new Settings(Map.of(), given.files());
  }

  /** The user's value, or else the default. */
  public <T> T get(Parameter<T> parameter, T fallback) {
    T value = given.get(parameter).orElse(fallback);
    resolved = resolved.with(parameter, value);
    tags.add(parameter.tag().apply(value));
    return value;
  }

  /**
   * As {@link #get}, for a parameter that came after the block's first release. At its default it
   * is in no name, manifest or automatic seed, which so stay as they were.
   */
  public <T> T getAdded(Parameter<T> parameter, T fallback) {
    if (given.get(parameter).orElse(fallback).equals(fallback)) {
      unstated = unstated.with(parameter, fallback);
      return fallback;
    }
    return get(parameter, fallback);
  }

  /** The parameters that {@link #getAdded} found at their defaults. */
  public Settings unstated() {
    return unstated;
  }

  /** The value of a parameter that has no default. */
  public <T> T require(Parameter<T> parameter, String example) {
    return get(
        parameter,
        given
            .get(parameter)
            .orElseThrow(
                () -> new SpecException("this block needs " + parameter.option() + " " + example)));
  }

  /** Records that no value of these parameters would change the design, as the others are. */
  public void idle(String reason, Parameter<?>... parameters) {
    for (Parameter<?> parameter : parameters) {
      idle.putIfAbsent(parameter.name(), reason);
    }
  }

  /** The reason for each parameter that is idle, by its name. */
  public Map<String, String> idle() {
    return Map.copyOf(idle);
  }

  /** The user's value, unrecorded: for a default that follows from a later parameter. */
  public <T> Optional<T> peek(Parameter<T> parameter) {
    return given.get(parameter);
  }

  /** Reads the seed and the least degree, for a block that always has generators. */
  public RandomBits generators() {
    return randomBits(() -> Entropy.LFSR);
  }

  /** Reads the parameters that {@link Parameters#withRandomBits} adds. */
  public RandomBits randomBits() {
    return randomBits(() -> get(Parameters.ENTROPY, RandomBits.USUAL.entropy()));
  }

  private RandomBits randomBits(Supplier<Entropy> entropy) {
    RandomBits bits =
        new RandomBits(
            get(Parameters.SEED, RandomBits.USUAL.seed()),
            Limits.lfsrBits(get(Parameters.LFSR_BITS, RandomBits.USUAL.lfsrBits())),
            entropy.get(),
            getAdded(Parameters.RESEED, false));
    randomBits = Optional.of(bits);
    return bits;
  }

  /** Reads the reset of a top with these ports. */
  public Reset reset(Parameters.Interface ports) {
    boolean mustBeLow = ports == Parameters.Interface.AXIS;
    boolean async = get(Parameters.RESET, Parameters.Timing.SYNC) == Parameters.Timing.ASYNC;
    if (get(Parameters.RESET_ACTIVE, mustBeLow ? Parameters.Level.LOW : Parameters.Level.HIGH)
        == Parameters.Level.LOW) {
      return async ? Reset.ASYNC_LOW : Reset.SYNC_LOW;
    }
    if (mustBeLow) {
      throw new SpecException(
          "AXI's aresetn is active low; drop --reset-active high, or drop --interface axis");
    }
    return async ? Reset.ASYNC_HIGH : Reset.SYNC_HIGH;
  }

  /**
   * The user's name for the top module, or else one made of the block's and of what has been read.
   */
  public String moduleName(String block) {
    String usual =
        Stream.concat(Stream.of(block), tags.stream())
            .filter(tag -> !tag.isEmpty())
            .collect(joining("_"));
    return get(Parameters.NAME, usual.replace('-', '_'));
  }

  /** Every parameter that has been read, defaults included. */
  public Settings resolved() {
    return resolved;
  }

  /** What the block has read about its random bits; nothing if it never has any. */
  public Optional<RandomBits> declaredRandomBits() {
    return randomBits;
  }
}
