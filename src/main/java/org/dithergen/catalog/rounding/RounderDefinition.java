package org.dithergen.catalog.rounding;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.dithergen.blocks.Rounder;
import org.dithergen.blocks.rounding.RoundingUnit;
import org.dithergen.catalog.contract.Calculation;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.DrawGroups;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.RandomBits;
import org.dithergen.catalog.contract.RunClaim;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.model.RounderModel;
import org.dithergen.spec.Decision;
import org.dithergen.spec.Limits;
import org.dithergen.spec.RounderSpec;
import org.dithergen.spec.Rounding;

/** Samples rounded to fewer bits, in blocks of N that share their random draws. */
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
        Parameters.LANES);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return RoundingFamily.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(RoundingFamily.errorSweep());
  }

  @Override
  public List<Settings> onSignals(Settings given) {
    return RoundingFamily.onSignals(given, USUAL_LENGTH);
  }

  @Override
  public Contract define(Choices choices) {
    RounderSpec spec = spec(choices);
    Decision decision = spec.decision();
    RoundingFamily.recordIdle(choices, decision);
    RounderModel ideal = new RounderModel(spec);
    FixedPoint sample = FixedPoint.word(spec.width(), spec.signed(), spec.fractionBits());
    FixedPoint result =
        FixedPoint.range(spec.signed() ? -spec.largest() - 1 : 0, spec.largest(), 1);
    boolean keepsState = decision.position() != Decision.Position.NONE;
    Calculation behaviour =
        Calculation.of(
                Field.lanes("x", spec.lanes(), sample.dividedInto(spec.length())),
                PortStream.handshake("out", Field.lanes("result", spec.lanes(), result)),
                supply -> new RounderModel(spec, supply)::roundBeat,
                UnaryOperator.identity())
            .withTheory((in, lane) -> ideal.theory(in[lane]))
            .in(new DrawGroups(spec.length(), keepsState ? spec.channels() : 1, keepsState));
    Rounder hardware = new Rounder(spec);
    Optional<RunClaim> sums = RounderClaims.ofSum(spec);
    return Contract.of(hardware, behaviour)
        .bounds(RoundingFamily.bounds(spec.scheme(), decision))
        .claim(Optional.of(RounderClaims.ofSample(spec)))
        .runClaim(sums)
        .invariants(
            Optional.of(
                ghost -> {
                  PipelineInvariants pipeline =
                      PipelineInvariants.state(
                          ghost,
                          hardware.build(),
                          PipelineInvariants.chain("valid", RoundingUnit.depth(spec)));
                  if (sums.isPresent() && RounderClaims.hasInvariants(spec)) {
                    SumInvariants.state(ghost, spec, pipeline);
                  }
                }))
        .biasObstacle(RoundingFamily.biasObstacle(spec.plan()))
        .notes(RoundingNotes.ofRounder(spec))
        .build();
  }

  private static RounderSpec spec(Choices choices) {
    Rounding scheme = RoundingFamily.scheme(choices);
    int width = choices.get(Parameters.WIDTH, 16);
    int bits = choices.get(Parameters.BITS, (width + 1) / 2);
    int length = Limits.length(choices.get(Parameters.LENGTH, USUAL_LENGTH));
    boolean signed = choices.get(Parameters.SIGNED, false);
    RoundingFamily.Tuning tuning = RoundingFamily.tuning(choices, scheme, width - bits);
    int stride = RoundingFamily.stride(choices, tuning.order(), length);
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
        choices.getAdded(Parameters.CHANNELS, 1),
        choices.getAdded(Parameters.LANES, 1));
  }
}
