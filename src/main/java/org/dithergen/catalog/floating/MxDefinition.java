package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.Mx;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.RoundingFamily;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ConverterSpec;
import org.dithergen.spec.FloatFormat;
import org.dithergen.spec.MxSpec;
import org.dithergen.spec.ScaleRule;

/** Floating-point samples as OCP Microscaling blocks. */
public final class MxDefinition implements Definition {
  public static final Parameter<ScaleRule> SCALE_RULE =
      Parameter.choice(
          "scale-rule",
          ScaleRule.class,
          true,
          "an MX block's scale is the specification's, which may clip, or the least that does not (default for the random schemes).");

  public static final Parameter<Boolean> PACKETS =
      Parameter.flag(
          "packets",
          "For mx: in_last (tlast) ends a packet, zeros fill its last scale group, and out_last (tlast) marks only its last beat.");

  /** Schemes are compared under one rule. */
  private static final Settings COMPARED = Settings.NONE.with(SCALE_RULE, ScaleRule.NO_CLIP);

  @Override
  public String name() {
    return "mx";
  }

  @Override
  public String summary() {
    return "floating point to OCP MX blocks";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return FloatFamily.parameters(SCALE_RULE, PACKETS);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return FloatFamily.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(FloatFamily.errorSweep(COMPARED));
  }

  @Override
  public List<Settings> onSignals(Settings given) {
    return RoundingFamily.onSignals(given.orElse(COMPARED), MxSpec.BLOCK);
  }

  @Override
  public Contract define(Choices choices) {
    Conversion conversion = conversion(choices);
    RoundingFamily.recordIdle(choices, conversion.decision());
    return FloatFamily.contract(new Mx(conversion), conversion).build();
  }

  /** What the block with these settings does. */
  public static Conversion conversion(Settings resolved) {
    return conversion(new Choices(resolved));
  }

  private static Conversion conversion(Choices choices) {
    ConverterSpec elements = FloatFamily.spec(choices, FloatFormat.E4M3, MxSpec.BLOCK);
    // Clipping would bias a scheme that is chosen for having no bias.
    boolean random = choices.resolved().get(Parameters.ROUNDING).orElseThrow().isRandom();
    return new MxSpec(elements, choices.get(SCALE_RULE, random ? ScaleRule.NO_CLIP : ScaleRule.OCP))
        .conversion()
        .withMarks(RoundingFamily.marksPasses(choices), choices.getAdded(PACKETS, false));
  }
}
