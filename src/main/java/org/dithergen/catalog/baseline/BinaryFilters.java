package org.dithergen.catalog.baseline;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.BinaryFir;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.filter.ExactSummation;
import org.dithergen.catalog.filter.FilterClaims;
import org.dithergen.catalog.filter.FilterDefinition;
import org.dithergen.catalog.filter.FilterSums;
import org.dithergen.signal.Filter;

/** A filter or a convolution with exact binary products. */
abstract class BinaryFilters extends FilterDefinition {
  private static final Parameter<Boolean> PARALLEL =
      Parameter.flag(
          "parallel", "A multiplier for every term of a sum, in place of one for each lane.");

  BinaryFilters(boolean ofPictures) {
    super(ofPictures);
  }

  @Override
  public List<Parameter<?>> parameters() {
    return sizesAnd(PARALLEL);
  }

  @Override
  public Contract define(Choices choices) {
    Filter filter = filter(choices);
    FilterSums behaviour = new FilterSums(filter, new ExactSummation(filter));
    return Contract.of(
            new BinaryFir(filter, choices.get(PARALLEL, false)), behaviour.protocol(), behaviour)
        .claim(Optional.of(FilterClaims.exact(filter)))
        .notes(behaviour.notes())
        .build();
  }

  @Override
  public Settings proofSizes(Settings given) {
    Settings sized = given.orElse(Parameters.WIDTH, 2).orElse(WEIGHT_BITS, 3);
    return ofPictures ? sized.orElse(KERNEL, 2).orElse(Parameters.COLS, 2) : sized.orElse(TAPS, 2);
  }
}
