package org.dithergen.catalog;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.dithergen.spec.Entropy;
import org.dithergen.spec.Format;
import org.dithergen.spec.Limits;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;
import org.dithergen.verilog.Reset;

/** Reads settings for a block, and records the value that each parameter ends up with. */
final class Choices {
  final Settings given;
  Settings resolved;
  final List<String> tags = new ArrayList<>();

  Choices(Settings given) {
    this.given = given;
    this.resolved = new Settings(Map.of(), given.files());
  }

  <T> T get(Parameter<T> parameter, T fallback) {
    T value = given.get(parameter).orElse(fallback);
    resolved = resolved.with(parameter, value);
    tags.add(parameter.tag().apply(value));
    return value;
  }

  <T> T require(Parameter<T> parameter, String example) {
    return get(
        parameter,
        given
            .get(parameter)
            .orElseThrow(
                () -> new SpecException("this block needs " + parameter.option() + " " + example)));
  }

  StreamSpec stream() {
    return StreamSpec.of(get(Parameters.SCHEME, Scheme.DITHER), width(), length())
        .withSeed(seed())
        .withLfsrBits(lfsrBits())
        .withEntropy(entropy());
  }

  int width() {
    return get(Parameters.WIDTH, 12);
  }

  int length() {
    return Limits.length(get(Parameters.LENGTH, 256));
  }

  long seed() {
    return get(Parameters.SEED, 1L);
  }

  int lfsrBits() {
    return Limits.lfsrBits(get(Parameters.LFSR_BITS, Limits.USUAL_LFSR_BITS));
  }

  Entropy entropy() {
    return get(Parameters.ENTROPY, Entropy.LFSR);
  }

  Format format() {
    return get(Parameters.FORMAT, Format.UNARY);
  }

  Polarity polarity() {
    return get(Parameters.BIPOLAR, false) ? Polarity.BIPOLAR : Polarity.UNIPOLAR;
  }

  Reset reset() {
    boolean async = get(Parameters.RESET, Parameters.Timing.SYNC) == Parameters.Timing.ASYNC;
    if (get(Parameters.RESET_ACTIVE, Parameters.Level.HIGH) == Parameters.Level.LOW) {
      return async ? Reset.ASYNC_LOW : Reset.SYNC_LOW;
    }
    return async ? Reset.ASYNC_HIGH : Reset.SYNC_HIGH;
  }
}
