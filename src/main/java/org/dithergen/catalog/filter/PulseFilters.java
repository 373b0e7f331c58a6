package org.dithergen.catalog.filter;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.Fir;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Claim;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.stream.StreamDefinitions;
import org.dithergen.signal.Filter;
import org.dithergen.signal.PulseFilter;
import org.dithergen.signal.Stencil;
import org.dithergen.spec.Scheme;
import org.dithergen.spec.StreamSpec;

/** Signed sums on pulses: a FIR filter, or a convolution of pictures. */
abstract class PulseFilters extends FilterDefinition {
  /** The most weights, and samples of all lanes, whose RAMs a proof follows. */
  private static final int MOST_WORDS = 256;

  /** The most bits of a sum's weights and samples that a search gets through. */
  private static final int MOST_SEARCHED_BITS = 10;

  private static final String PROVED =
      "up to %s weights and %1$s stored samples, with no --pulses or --length-port; or else for up to %s bits of operands in a sum"
          .formatted(MOST_WORDS, MOST_SEARCHED_BITS);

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
    Settings sized = StreamDefinitions.proofSizes(given).orElse(WEIGHT_BITS, 5);
    return ofPictures ? sized.orElse(KERNEL, 2).orElse(Parameters.COLS, 3) : sized.orElse(TAPS, 4);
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
    StreamSpec spec = StreamDefinitions.spec(choices, scheme, filter.width());
    PulseFilter design = new PulseFilter(filter, spec, StreamDefinitions.slots(choices, spec));
    PulseSummation summation = new PulseSummation(design);
    FilterSums behaviour = new FilterSums(filter, summation);
    Optional<Claim> claim =
        FilterClaims.near(design)
            .map(near -> isArgued(design) || isSearched(design) ? near : near.onlyFor(PROVED));
    return Contract.of(new Fir(design), behaviour.protocol(), behaviour)
        .bounds(summation.bounds())
        .claim(claim)
        .invariants(
            Optional.of(
                ghost -> {
                  EngineInvariants engine = new EngineInvariants(ghost, design);
                  if (claim.isPresent() && isArgued(design)) {
                    PulseSumProof.state(engine);
                  }
                }))
        .notes(() -> behaviour.notes() + summation.notes(new Fir(design).interval()))
        .build();
  }

  private static boolean isArgued(PulseFilter design) {
    Stencil stencil = design.filter().stencil();
    return design.slots().arePlain()
        && stencil.weights() <= MOST_WORDS
        && (long) stencil.span() * design.filter().lanes() <= MOST_WORDS;
  }

  private static boolean isSearched(PulseFilter design) {
    Filter filter = design.filter();
    return filter.stencil().terms() * (filter.width() + filter.weightBits()) <= MOST_SEARCHED_BITS;
  }
}
