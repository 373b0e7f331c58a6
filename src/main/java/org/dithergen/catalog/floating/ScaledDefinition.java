package org.dithergen.catalog.floating;

import java.util.List;
import java.util.Optional;
import org.dithergen.blocks.BlockBuilder;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.GroupClaim;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.catalog.rounding.RoundingDefinitions;
import org.dithergen.catalog.rounding.ScaleGroupInvariants;
import org.dithergen.number.ScaleFormat;
import org.dithergen.rounding.Conversion;
import org.dithergen.spec.ScaleRule;

/** What the blocks that make scale groups share. */
public abstract class ScaledDefinition implements Definition {
  public static final Parameter<ScaleRule> SCALE_RULE =
      Parameter.choice(
          "scale-rule",
          ScaleRule.class,
          true,
          "a group's scale is the standard's, which may clip (ocp for mx, nearest for nvfp4), or the least that does not. Default: no-clip with a random scheme, else the standard's.");

  static final String STAGES_HELP =
      "Cycles for the rounding, 1..32, with the same results. The wait for a scale comes on top. Default: by scheme and formats.";

  public static final Parameter<Boolean> PACKETS =
      Parameter.flag(
          "packets",
          "For mx and nvfp4: in_last (tlast) ends a packet, zeros fill its last scale group, and out_last (tlast) marks only its last beat.");

  /** Schemes are compared under one rule. */
  private static final Settings COMPARED = Settings.NONE.with(SCALE_RULE, ScaleRule.NO_CLIP);

  /** N, unless it is chosen. */
  abstract int usualLength();

  /** Reads all parameters but those of the marks. */
  abstract Conversion unmarked(Choices choices);

  abstract BlockBuilder hardware(Conversion conversion);

  @Override
  public final Settings proofSizes(Settings given) {
    return FloatDefinitions.proofSizes(given);
  }

  @Override
  public final Optional<ErrorSweep> errorSweep() {
    return Optional.of(FloatDefinitions.errorSweep(COMPARED));
  }

  @Override
  public final List<Settings> onSignals(Settings given) {
    return RoundingDefinitions.onSignals(given.orElse(COMPARED), usualLength());
  }

  @Override
  public final Contract define(Choices choices) {
    Conversion conversion =
        unmarked(choices)
            .withMarks(RoundingDefinitions.marksPasses(choices), choices.getAdded(PACKETS, false));
    RoundingDefinitions.recordIdle(choices, conversion.decision());
    BlockBuilder hardware = hardware(conversion);
    GroupClaim claim = ScaledClaims.of(conversion);
    return FloatDefinitions.contract(hardware, conversion)
        .groupClaim(claim)
        .invariants(
            Optional.of(
                ghost -> ScaleGroupInvariants.state(ghost, hardware.build(), conversion, claim)))
        .build();
  }

  /**
   * Reads the rule, after the scheme. Clipping would bias one that is chosen for having no bias.
   */
  static ScaleRule rule(Choices choices, ScaleFormat format) {
    boolean random = choices.resolved().get(Parameters.ROUNDING).orElseThrow().isRandom();
    return choices.get(SCALE_RULE, random ? ScaleRule.NO_CLIP : format.standardRule());
  }
}
