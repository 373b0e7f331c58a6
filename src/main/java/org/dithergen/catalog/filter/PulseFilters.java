package org.dithergen.catalog.filter;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.Fir;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.stream.StreamFamily;
import org.dithergen.signal.Filter;
import org.dithergen.signal.PulseFilter;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** Signed sums on pulses: a FIR filter, or a convolution of pictures. */
abstract class PulseFilters extends FilterFamily {
  PulseFilters(boolean ofPictures) {
    super(ofPictures);
  }

  @Override
  public List<Parameter<?>> parameters() {
    return Parameters.withRandomBits(
        sizesAnd(Parameters.SCHEME, Parameters.LENGTH, Parameters.PULSES, Parameters.LENGTH_PORT)
            .toArray(Parameter<?>[]::new));
  }

  @Override
  public Settings proofSizes(Settings given) {
    return super.proofSizes(given).orElse(Parameters.LENGTH, StreamFamily.fewestSlots(given, 2));
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(
        new ErrorSweep(
                List.of(Scheme.STOCHASTIC, Scheme.DETERMINISTIC, Scheme.SYSTEMATIC),
                Settings.NONE,
                false)
            .withPulsesOn("lane\\d*\\.wraps"));
  }

  @Override
  public Optional<String> baseline(Settings resolved) {
    return Optional.of("binary-" + name());
  }

  @Override
  public Contract define(Choices choices) {
    Scheme scheme = choices.get(Parameters.SCHEME, Scheme.SYSTEMATIC);
    Filter filter = filter(choices);
    StreamSpec spec = StreamFamily.spec(choices, scheme, filter.width());
    PulseFilter design = new PulseFilter(filter, spec, StreamFamily.slots(choices, spec));
    PulseSummation summation = new PulseSummation(design);
    FilterSums behaviour = new FilterSums(filter, summation);
    return Contract.of(new Fir(design), behaviour.protocol(), behaviour)
        .bounds(summation.bounds())
        .claim(FilterClaims.near(design))
        .notes(() -> behaviour.notes() + summation.notes(new Fir(design).interval()))
        .build();
  }
}
