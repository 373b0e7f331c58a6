package org.dithergen.study;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.catalog.contract.Parameters;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.spec.Limits;
import org.dithergen.synth.Synthesis;
import org.dithergen.synth.SynthesisReport;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** Answers which sizes meet an RMS error, and which design that meets it is the cheapest. */
final class Advice {
  private final Report report;
  private final Transcript summary;
  private final Workers workers;
  private final Operands operands;
  private final double target;

  /** One scheme's answers. */
  private record Found(
      String scheme,
      RealError error,
      Optional<SizeSearch.Sizes> atGiven,
      List<SizeSearch.Sizes> frontier) {}

  private record Candidate(String what, Design design, double rmse) {}

  Advice(Report report, Transcript summary, Workers workers, Operands operands, double target) {
    this.report = report;
    this.summary = summary;
    this.workers = workers;
    this.operands = operands;
    this.target = target;
  }

  void give(ErrorCurves curves, Optional<Synthesis> synthesis) {
    Design first = curves.points().get(0).design();
    int width = first.settings().get(Parameters.WIDTH).orElseThrow();
    List<Found> all =
        workers.map(
            "search",
            curves.schemes(),
            scheme -> {
              RealError error = new RealError(curves.longest(scheme).design(), operands);
              SizeSearch search = new SizeSearch(error, target);
              return new Found(scheme, error, search.atWidth(width), search.frontier());
            });
    report.heading("Choosing W and N");
    summary.say(
        report,
        "From here on operands are real numbers, %s, and their rounding to W bits counts as error."
            .formatted(operands.areUniform() ? "uniform over their range" : "those of the file"));
    Table atGiven =
        new Table()
            .row(
                "at W = " + width,
                "smallest N with an RMS error of at most " + Spelling.number(target, 6));
    Table together = new Table().row("scheme", "W", "least N", "RMS error", "as a power of two");
    for (Found found : all) {
      atGiven.row(found.scheme, atWidth(found, width));
      found.frontier.forEach(
          sizes ->
              together.row(
                  found.scheme,
                  sizes.width(),
                  sizes.length(),
                  Spelling.number(sizes.rmse(), 3),
                  sizes.powerOfTwo()));
    }
    summary.show(report, atGiven);
    if (all.stream().anyMatch(found -> !found.frontier.isEmpty())) {
      summary.say(report, "Each scheme's least W, and what a bit or two more saves in N:");
      summary.show(report, together);
    }
    if (synthesis.isPresent()) {
      report.heading("The cheapest design");
      if (first.block().definition().baseline(first.settings()).isEmpty()) {
        summary.say(
            report,
            "dithergen has no plain binary block for this, so only the schemes are compared.");
      }
      cheapest(candidates(first, all), synthesis.get());
    }
  }

  private String atWidth(Found found, int width) {
    if (found.atGiven.isPresent()) {
      SizeSearch.Sizes sizes = found.atGiven.get();
      return "N = %s (RMS error %s); as a power of two, %s"
          .formatted(sizes.length(), Spelling.number(sizes.rmse(), 3), sizes.powerOfTwo());
    }
    double rounding = found.error.ofRounding(width);
    return (rounding > target
            ? "none: rounding the operands alone gives " + Spelling.number(rounding, 3)
            : "none up to " + Limits.MAX_LENGTH)
        + found.frontier.stream()
            .findFirst()
            .map(sizes -> "; W = %s with N = %s meets it".formatted(sizes.width(), sizes.length()))
            .orElse("; no other W meets it either");
  }

  /** An N that is a power of two needs no multiplier, so it is often the smaller design. */
  private List<Candidate> candidates(Design first, List<Found> all) {
    List<Candidate> candidates = new ArrayList<>();
    for (Found found : all) {
      for (SizeSearch.Sizes sizes : found.frontier) {
        IntStream.of(sizes.length(), sizes.powerOfTwo())
            .distinct()
            .forEach(
                length ->
                    candidates.add(
                        new Candidate(
                            found.scheme,
                            found.error.design(sizes.width(), length),
                            found.error.at(sizes.width(), length))));
      }
    }
    first
        .block()
        .definition()
        .baseline(first.settings())
        .map(Catalog::block)
        .ifPresent(
            block -> {
              Map<String, String> defaults = block.defaults();
              Settings ports = Settings.NONE;
              for (Parameter<?> common : Parameters.COMMON) {
                String value = first.settings().values().get(common.name());
                if (value != null
                    && !common.equals(Parameters.NAME)
                    && !value.equals(defaults.get(common.name()))) {
                  ports = ports.with(common.name(), value);
                }
              }
              RealError error = new RealError(block.design(ports), operands);
              IntStream.rangeClosed(1, Limits.MAX_WIDTH)
                  .filter(width -> error.ofRounding(width) <= target)
                  .findFirst()
                  .ifPresent(
                      width ->
                          candidates.add(
                              new Candidate(
                                  block.name(), error.design(width, 1), error.ofRounding(width))));
            });
    return candidates;
  }

  private void cheapest(List<Candidate> candidates, Synthesis flow) {
    if (candidates.isEmpty()) {
      summary.say(
          report, "No design meets the target, so none is the cheapest; raise --target-rmse.");
      return;
    }
    Areas areas = Areas.of(candidates.stream().map(Candidate::design).toList(), flow, workers);
    List<SynthesisReport> results = areas.reports();
    List<Integer> order =
        IntStream.range(0, candidates.size())
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(index -> results.get(index).size())
                    .thenComparingInt(index -> candidates.get(index).design.blueprint().interval()))
            .toList();
    String unit = areas.unit();
    Table table = new Table().row("meets the target", "W", "N", unit, "cycles", "RMS error");
    for (int index : order) {
      Candidate candidate = candidates.get(index);
      Map<String, String> values = candidate.design.settings().values();
      table.row(
          candidate.what,
          requireNonNull(values.get(Parameters.WIDTH.name())),
          values.getOrDefault(Parameters.LENGTH.name(), "-"),
          Spelling.number(results.get(index).size(), 7),
          candidate.design.blueprint().interval(),
          Spelling.number(candidate.rmse, 3));
    }
    summary.show(report, table);
    summary.say(
        report,
        "The cheapest of these, with %s %s:\ndithergen generate %s"
            .formatted(
                Spelling.number(results.get(order.get(0)).size(), 7),
                unit,
                candidates.get(order.get(0)).design.invocation().arguments()));
  }
}
