package org.dithergen.catalog.stream;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.analysis.polynomials.PolynomialSplineFunction;
import org.dithergen.catalog.contract.Bounds;
import org.dithergen.catalog.contract.Choices;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.expr.Curve;
import org.dithergen.expr.Interval;
import org.dithergen.spec.Limits;
import org.dithergen.spec.SpecException;
import org.dithergen.spec.StreamSpec;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;

/** The parameters that choose a function and its curve, and what they lead to. */
public record Fitting(FitTarget target, Curve curve, FitTarget.Misfit misfit) {
  static final Parameter<String> OF =
      Parameter.text("of", "TEXT", "The function, such as \"exp(-x)\".");
  static final Parameter<double[][]> TABLE =
      Parameter.table(
          "table", Parameter.Kind.POINTS, "Points of the function, with the columns x and y.");
  public static final Parameter<Activation> ACTIVATION =
      Parameter.choice(
          "activation",
          Activation.class,
          true,
          "a function by name; matvec applies it to each row.");
  static final Parameter<Double> EXPONENT =
      Parameter.positive("exponent", "G", "Of gamma. Default: 0.45.");
  public static final Parameter<Interval> DOMAIN =
      Parameter.interval(
          "domain",
          "What a function's operand spans. Default: 0,1, or the table's or the activation's own.");
  public static final Parameter<Interval> RANGE =
      Parameter.interval("range", "What its result spans. Default: 0,1, or the activation's own.");
  public static final Parameter<Integer> DEGREE =
      Parameter.whole("degree", "D", "", "Of each polynomial, 1..12. Default: 3.");
  static final Parameter<Double> MAX_ERROR =
      Parameter.positive(
          "max-error",
          "E",
          "In place of --degree: the least one whose fit is nowhere further off than this.");
  public static final Parameter<Integer> SEGMENTS =
      Parameter.whole(
          "segments",
          "S",
          "",
          "Equal parts of the domain, each with its own polynomial: 1, 2, 4, ... 64.");
  public static final Parameter<double[][]> COEFFICIENTS =
      Parameter.table(
          "coefficients",
          "In place of a fit: Bernstein coefficients in [0, 1], with a row for each segment.");

  private static final int USUAL_DEGREE = 3;
  private static final int MOST_CHOSEN_SEGMENTS = 16;

  /** Reads whichever of a formula, a table and a name is given. */
  static FitTarget target(Choices choices) {
    Optional<String> formula = choices.peek(OF);
    if (Stream.of(OF, TABLE, ACTIVATION).filter(source -> choices.peek(source).isPresent()).count()
        != 1) {
      throw new SpecException(
          "give the function in just one way: --of \"exp(-x)\", --table FILE or --activation NAME");
    }
    Optional<Activation> name =
        choices
            .peek(ACTIVATION)
            .or(
                () ->
                    Stream.of(Activation.values())
                        .filter(each -> formula.filter(Words.of(each)::equals).isPresent())
                        .findFirst());
    if (choices.peek(EXPONENT).isPresent() && !name.equals(Optional.of(Activation.GAMMA))) {
      throw new SpecException("--exponent applies only to --activation gamma; drop it");
    }
    formula.ifPresent(text -> choices.get(OF, text));
    choices.peek(ACTIVATION).ifPresent(given -> choices.get(ACTIVATION, given));
    if (name.isPresent()) {
      return named(choices, name.get(), name.get().domain());
    } else if (formula.isPresent()) {
      return new FitTarget(
          StringUtils.normalizeSpace(formula.get()),
          RealFunctions.parse(formula.get()),
          choices.get(DOMAIN, Interval.UNIT),
          choices.get(RANGE, Interval.UNIT));
    }
    PolynomialSplineFunction lines = RealFunctions.through(choices.require(TABLE, "FILE"));
    Interval span = new Interval(lines.getKnots()[0], lines.getKnots()[lines.getN()]);
    Interval domain = DOMAIN.parser().apply(DOMAIN.printer().apply(choices.get(DOMAIN, span)));
    if (domain.least() < span.least() || domain.greatest() > span.greatest()) {
      throw new SpecException("the table's x spans only " + span + "; keep --domain within that");
    }
    return new FitTarget(
        "the table's function", lines::value, domain, choices.get(RANGE, Interval.UNIT));
  }

  /** Reads the intervals of a function by name, given its usual domain. */
  public static FitTarget named(Choices choices, Activation name, Interval usual) {
    String text =
        name.formula
            + (name == Activation.GAMMA
                ? EXPONENT.printer().apply(choices.get(EXPONENT, 0.45))
                : "");
    Interval domain = choices.get(DOMAIN, usual);
    return new FitTarget(
        text, RealFunctions.parse(text), domain, choices.get(RANGE, name.range(domain)));
  }

  /**
   * Takes the coefficients that are given, as a manifest gives them, or else fits some; and records
   * them.
   */
  public static Fitting of(Choices choices, StreamSpec spec, FitTarget target) {
    Curve curve =
        choices
            .peek(COEFFICIENTS)
            .map(given -> new Curve(given, spec, target.domain, target.range))
            .orElseGet(() -> fitted(choices, spec, target));
    if (choices.get(DEGREE, curve.degree()) != curve.degree()
        || choices.get(SEGMENTS, curve.segments()) != curve.segments()) {
      throw new SpecException(
          "the coefficients have degree %s and %s segment(s); drop --degree and --segments"
              .formatted(curve.degree(), curve.segments()));
    }
    choices.peek(MAX_ERROR).ifPresent(limit -> choices.get(MAX_ERROR, limit));
    choices.get(COEFFICIENTS, curve.coefficients());
    return new Fitting(target, curve, target.misfit(curve, spec.width()));
  }

  private static Curve fitted(Choices choices, StreamSpec spec, FitTarget target) {
    Optional<Integer> segments = choices.peek(SEGMENTS).map(count -> Curve.segments(count, spec));
    Optional<Integer> degree =
        choices.peek(DEGREE).map(given -> Limits.require("degree", given, 1, Curve.MOST_DEGREE));
    Optional<Double> limit = choices.peek(MAX_ERROR);
    if (limit.isPresent() && degree.isPresent()) {
      throw new SpecException("--max-error chooses the degree; drop it, or drop --degree");
    } else if (limit.isPresent()) {
      return leastDegree(spec, target, segments.orElse(1), limit.get());
    }
    int chosen =
        degree.orElse(target.name.filter(Activation::isStraight).isPresent() ? 1 : USUAL_DEGREE);
    Curve curve = target.fit(spec, chosen, segments.orElse(1));
    // Whoever names a formula and its degree asks for one polynomial.
    boolean splits =
        segments.isEmpty() && (degree.isEmpty() || choices.peek(ACTIVATION).isPresent());
    while (splits
        && curve.segments() < Math.min(MOST_CHOSEN_SEGMENTS, 1L << spec.width())
        && target.misfit(curve, spec.width()).rms() > target.range.span() / spec.length() / 2) {
      curve = target.fit(spec, chosen, 2 * curve.segments());
    }
    return curve;
  }

  private static Curve leastDegree(StreamSpec spec, FitTarget target, int segments, double limit) {
    double nearest = Double.POSITIVE_INFINITY;
    int best = 0;
    for (int degree = 1; degree <= Curve.MOST_DEGREE; degree++) {
      Curve curve = target.fit(spec, degree, segments);
      double worst = target.misfit(curve, spec.width()).worst();
      if (worst <= limit) {
        return curve;
      }
      best = worst < nearest ? degree : best;
      nearest = Math.min(nearest, worst);
    }
    throw new SpecException(
        "no degree up to %s fits within %s; degree %s comes nearest, with %s. Raise --max-error or --segments, or --width for finer coefficients"
            .formatted(
                Curve.MOST_DEGREE, Spelling.number(limit, 3), best, Spelling.number(nearest, 3)));
  }

  /**
   * Of the count against the curve itself. Each coefficient's frame costs a pulse, and each node's
   * the step between its two ways.
   */
  public Bounds streamBounds(StreamSpec spec) {
    double steepest =
        Arrays.stream(curve.coefficients())
            .flatMapToDouble(
                row ->
                    IntStream.range(1, row.length)
                        .mapToDouble(index -> Math.abs(row[index] - row[index - 1])))
            .max()
            .orElseThrow();
    double nodes = steepest * curve.degree() * (curve.degree() + 1) / 2;
    double worst = Math.min(spec.length(), curve.degree() + 1 + nodes);
    return StreamBounds.of(
        spec, nodes * (StreamBounds.truncation(spec) + StreamBounds.phase(spec)), worst, worst);
  }
}
