package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.dithergen.blocks.Converter;
import org.dithergen.blocks.floating.Alignment;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Conversion;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.PipelineInvariants;
import org.dithergen.catalog.rounding.RoundingFamily;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;

/** Floating-point samples rounded to a narrower format. */
public final class ConverterDefinition implements Definition {
  @Override
  public String name() {
    return "converter";
  }

  @Override
  public String summary() {
    return "floating point to BF16, FP8, FP6 or FP4";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return FloatFamily.parameters(FloatFamily.SATURATE);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return FloatFamily.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(FloatFamily.errorSweep(Settings.NONE));
  }

  @Override
  public List<Settings> onSignals(Settings given) {
    return RoundingFamily.onSignals(given, ConverterSpec.USUAL_LENGTH);
  }

  @Override
  public Contract define(Choices choices) {
    ConverterSpec spec =
        FloatFamily.spec(choices, FloatFormat.BF16, ConverterSpec.USUAL_LENGTH)
            .withSaturation(choices.get(FloatFamily.SATURATE, false));
    Converter hardware = new Converter(spec);
    RoundingFamily.recordIdle(choices, spec.plan().decision());
    if (spec.withSaturation(false).saturates()) {
      choices.idle(spec.to() + " always saturates", FloatFamily.SATURATE);
    }
    return FloatFamily.contract(hardware, Conversion.of(spec))
        .invariants(
            Optional.of(
                ghost -> {
                  int aligning = new Alignment(spec).depth();
                  int rounding = hardware.blueprint().latency() - aligning - 1;
                  PipelineInvariants.state(
                      ghost,
                      hardware.build(),
                      Stream.concat(
                              PipelineInvariants.chain("aligning", aligning).stream(),
                              PipelineInvariants.chain("rounding", rounding).stream())
                          .toList());
                }))
        .claim(Optional.of(new ConverterClaim(spec).inEveryLane()))
        .build();
  }
}
