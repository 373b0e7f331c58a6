package org.dithergen.catalog.rounding;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.dithergen.blocks.Rounder;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Medium;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.RounderCalculation;
import org.dithergen.catalog.contract.RunClaim;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.rounding.Conversion;
import org.dithergen.rounding.Decision;
import org.dithergen.spec.Limits;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;

/** Samples rounded to fewer bits, in draw groups of N that share their random draws. */
public final class RounderDefinition implements Definition {

  private static final int USUAL_LENGTH = 256;

  @Override
  public String name() {
    return "rounder";
  }

  @Override
  public String summary() {
    return "W bits to K, one sample a cycle";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return Parameters.withRandomBits(
        Parameters.ROUNDING,
        Parameters.WIDTH,
        Parameters.BITS,
        Parameters.LENGTH,
        Parameters.SIGNED,
        Parameters.STRIDE,
        Parameters.ORDER,
        Parameters.RANDOM_BITS,
        Parameters.STOCHASTIC_MODE,
        Parameters.CHANNELS,
        Parameters.MAX_CHANNELS,
        Parameters.LANES,
        Parameters.STAGES,
        Parameters.FLAGS);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return RoundingDefinitions.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(RoundingDefinitions.errorSweep());
  }

  @Override
  public List<Settings> onSignals(Settings given) {
    return RoundingDefinitions.onSignals(given, USUAL_LENGTH);
  }

  @Override
  public Optional<Medium> medium() {
    return Optional.of(Medium.SOUND);
  }

  @Override
  public Contract define(Choices choices) {
    RounderSpec spec = spec(choices);
    Decision decision = spec.decision();
    RoundingDefinitions.recordIdle(choices, decision);
    Conversion conversion =
        spec.conversion().withMarks(RoundingDefinitions.marksPasses(choices), false);
    Rounder hardware = new Rounder(conversion);
    boolean fixed = !conversion.hasMarks() && !choices.declaredRandomBits().orElseThrow().reseeds();
    Optional<RunClaim> sums =
        RounderClaims.ofSum(spec)
            .map(
                claim ->
                    fixed ? claim : claim.onlyFor("a fixed number of channels, and no --reseed"));
    return Contract.of(hardware, new RounderCalculation(spec, conversion))
        .bounds(RoundingDefinitions.bounds(spec.scheme(), decision))
        .claim(Optional.of(FixedClaim.of(conversion)))
        .runClaim(sums)
        .invariants(
            Optional.of(
                ghost -> {
                  PipelineInvariants pipeline = PipelineInvariants.state(ghost, hardware.build());
                  if (sums.isPresent() && fixed && RounderClaims.hasInvariants(spec)) {
                    SumInvariants.state(ghost, spec, pipeline);
                  }
                }))
        .biasObstacle(RoundingDefinitions.biasObstacle(conversion.plan()))
        .notes(RoundingNotes.ofRounder(conversion.plan()))
        .build();
  }

  private static RounderSpec spec(Choices choices) {
    Rounding scheme = RoundingDefinitions.scheme(choices);
    int width = choices.get(Parameters.WIDTH, 16);
    int bits = choices.get(Parameters.BITS, (width + 1) / 2);
    int length = Limits.length(choices.get(Parameters.LENGTH, USUAL_LENGTH));
    boolean signed = choices.get(Parameters.SIGNED, false);
    RoundingDefinitions.Tuning tuning = RoundingDefinitions.tuning(choices, scheme, width - bits);
    int stride = RoundingDefinitions.stride(choices, tuning.order(), length);
    RandomBits random = choices.randomBits();
    return new RounderSpec(
        scheme,
        width,
        bits,
        length,
        stride,
        signed,
        random.seed(),
        random.entropy(),
        random.lfsrBits(),
        tuning.order(),
        tuning.randomBits(),
        tuning.mode(),
        RoundingDefinitions.channels(choices, scheme),
        choices.getAdded(Parameters.LANES, 1),
        RoundingDefinitions.stages(choices),
        choices.getAdded(Parameters.FLAGS, false));
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(
        Parameters.WIDTH,
        "Bits of a sample, 1..63.",
        Parameters.LENGTH,
        Parameters.OF_A_DRAW_GROUP);
  }
}
