package org.dithergen.catalog.stream;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.dithergen.blocks.Polynomial;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Contract;
import org.dithergen.catalog.contract.Definition;
import org.dithergen.catalog.contract.ErrorSweep;
import org.dithergen.catalog.contract.Estimation;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.FixedPoint;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.expr.Curve;
import org.dithergen.model.PolynomialModel;
import org.dithergen.spec.Polarity;
import org.dithergen.spec.StreamSpec;

/** A function of one operand, as fitted Bernstein polynomials. */
public final class FunctionDefinition implements Definition {
  @Override
  public String name() {
    return "function";
  }

  @Override
  public String summary() {
    return "a fitted function or an activation";
  }

  @Override
  public List<Parameter<?>> parameters() {
    return StreamDefinitions.parameters(
        Fitting.OF,
        Fitting.TABLE,
        Fitting.ACTIVATION,
        Fitting.EXPONENT,
        Fitting.DOMAIN,
        Fitting.RANGE,
        Fitting.DEGREE,
        Fitting.MAX_ERROR,
        Fitting.SEGMENTS,
        Fitting.COEFFICIENTS,
        Parameters.PIPELINED);
  }

  @Override
  public Settings proofSizes(Settings given) {
    return StreamDefinitions.proofSizes(given);
  }

  @Override
  public Optional<ErrorSweep> errorSweep() {
    return Optional.of(StreamDefinitions.errorSweep(true));
  }

  @Override
  public Settings standIns() {
    return Settings.NONE
        .with(Fitting.OF, "x")
        .with(Fitting.SEGMENTS, 1)
        .with(Fitting.COEFFICIENTS, new double[1][4]);
  }

  @Override
  public Contract define(Choices choices) {
    StreamSpec spec = StreamDefinitions.spec(choices).withoutSobol("a function");
    Fitting fitting = Fitting.of(choices, spec, Fitting.target(choices));
    FitTarget target = fitting.target();
    Curve curve = fitting.curve();
    PortFormat operand =
        FixedPoint.spanning(target.domain, spec.width(), curve.polarity() == Polarity.BIPOLAR)
            .dividedInto(curve.segments() > 1 ? curve.segments() : spec.length());
    double pulses = spec.length() / target.range.span();
    Estimation behaviour =
        Estimation.of(
            List.of(Field.number("x", operand)),
            PortStream.handshake(
                "out",
                Field.number(
                    "result",
                    new FixedPoint(
                        0,
                        spec.length(),
                        target.range.least(),
                        pulses,
                        target.range.greatest(),
                        spec.length()))),
            supply -> {
              PolynomialModel golden = new PolynomialModel(spec, curve, 1, supply);
              return in -> new long[] {golden.evaluate(in[0])};
            },
            in -> new double[] {target.at(in[0])});
    Bounds stream = fitting.streamBounds(spec);

    ToDoubleFunction<long[]> fitted =
        codes -> spec.length() * curve.at(target.domain.shareOf(operand.decode(codes[0])));
    Optional<ToDoubleFunction<long[]>> worstAt =
        stream.worst().stream()
            .<ToDoubleFunction<long[]>>mapToObj(
                worst ->
                    codes ->
                        worst
                            + Math.abs(
                                fitted.applyAsDouble(codes) - behaviour.exactSteps(codes)[0]))
            .findFirst();
    return Contract.of(
            new Polynomial(
                spec, curve, target.text, 1, choices.getAdded(Parameters.PIPELINED, false)),
            behaviour.withBound(worstAt))
        .bounds(stream.plus(pulses * fitting.misfit().worst()))
        // A bound of half the frame or more would leave the proof next to nothing to refute.
        .claim(
            stream.worst().orElse(spec.length()) < spec.length() / 2.0
                ? StreamClaims.tabulated(spec, 1, fitted, codes -> stream.worst().getAsDouble())
                : Optional.empty())
        .biasObstacle(StreamBounds.biasObstacle(spec))
        .notes(() -> new FitNotes(spec, fitting).markdown())
        .build();
  }

  @Override
  public Map<Parameter<?>, String> help() {
    return Map.of(Parameters.SCHEME, Parameters.WITHOUT_SOBOL);
  }
}
