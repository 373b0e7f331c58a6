package org.dithergen.project;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.dithergen.catalog.Design;
import org.dithergen.sim.Simulator;
import org.dithergen.spec.SpecException;
import org.dithergen.support.Scratch;
import org.dithergen.text.Progress;
import org.dithergen.text.Table;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Disagreement;
import org.dithergen.verify.Verifier;

/** The results of a suite's cases. One case's failure does not stop the others. */
public record Regression(List<Result> results) {
  /** How a case ended. */
  public enum Verdict {
    PASSED,
    /** Hardware and model disagree. */
    FAILED,
    /** The case could not run. */
    ERROR
  }

  /** One case's end, with the reason unless it passed. */
  public record Result(
      Case item,
      Verdict verdict,
      String message,
      long operations,
      double seconds,
      Coverage coverage) {
    public String command() {
      return "dithergen verify " + item.arguments();
    }
  }

  /** Runs cases, each on the Verilog that the function gives for its design. */
  public static Regression run(
      List<Case> cases,
      Function<Design, DesignUnderTest> duts,
      int jobs,
      boolean coverage,
      Progress progress) {
    if (coverage && cases.stream().anyMatch(item -> item.simulator() != Simulator.VERILATOR)) {
      throw new SpecException(
          "--coverage needs Verilator for every case; drop it, or the suite's other simulators");
    }
    return new Regression(progress.map("cases", cases, jobs, item -> run(item, duts, coverage)));
  }

  private static Result run(Case item, Function<Design, DesignUnderTest> duts, boolean coverage) {
    long start = System.nanoTime();
    try (Scratch scratch = new Scratch()) {
      Verifier verification =
          item.origin().open(duts).verifier(item.simulator(), item.seed(), item.count());
      long operations =
          (coverage ? verification.coverage(scratch.folder()) : verification).run().operations();
      return new Result(
          item,
          Verdict.PASSED,
          "",
          operations,
          (System.nanoTime() - start) / 1e9,
          Coverage.read(scratch.folder()));
    } catch (IOException | RuntimeException e) {
      Verdict verdict = e instanceof Disagreement ? Verdict.FAILED : Verdict.ERROR;
      return new Result(
          item,
          verdict,
          String.valueOf(e.getMessage()),
          0,
          (System.nanoTime() - start) / 1e9,
          Coverage.NONE);
    }
  }

  public long count(Verdict verdict) {
    return results.stream().filter(result -> result.verdict == verdict).count();
  }

  /** A row for each block, and then each failure with the command that repeats it. */
  public String summary(boolean coverage) {
    Table table =
        new Table()
            .row(
                Stream.of(
                        "block",
                        "cases",
                        "passed",
                        "failed",
                        "errors",
                        "operations",
                        "line coverage",
                        "toggle coverage")
                    .limit(coverage ? 8 : 6)
                    .toList());
    results.stream()
        .collect(
            Collectors.groupingBy(
                result -> result.item.origin().group(), LinkedHashMap::new, Collectors.toList()))
        .forEach((block, own) -> table.row(new Regression(own).row(block, coverage)));
    StringBuilder text = new StringBuilder(table.row(row("all", coverage)).toString());
    for (Result result : results) {
      if (result.verdict != Verdict.PASSED) {
        text.append('\n')
            .append(result.verdict)
            .append(": ")
            .append(result.message)
            .append("\n  ")
            .append(result.command())
            .append('\n');
      }
    }
    return text.toString();
  }

  private List<String> row(String title, boolean coverage) {
    List<String> cells = new ArrayList<>(List.of(title, String.valueOf(results.size())));
    Arrays.stream(Verdict.values()).forEach(verdict -> cells.add(String.valueOf(count(verdict))));
    cells.add(String.valueOf(results.stream().mapToLong(Result::operations).sum()));
    if (coverage) {
      cells.addAll(
          results.stream().map(Result::coverage).reduce(Coverage.NONE, Coverage::plus).cells());
    }
    return cells;
  }

  public String junitXml(String suite) {
    StringBuilder xml =
        new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n");
    xml.append(
        "  <testsuite name=\"%s\" tests=\"%s\" failures=\"%s\" errors=\"%s\" time=\"%s\">\n"
            .formatted(
                escaped(suite),
                results.size(),
                count(Verdict.FAILED),
                count(Verdict.ERROR),
                seconds(results.stream().mapToDouble(Result::seconds).sum())));
    for (Result result : results) {
      xml.append(
          "    <testcase classname=\"dithergen.%s\" name=\"%s\" time=\"%s\""
              .formatted(
                  result.item.origin().group(),
                  escaped(result.item.arguments()),
                  seconds(result.seconds)));
      String tag = result.verdict == Verdict.FAILED ? "failure" : "error";
      xml.append(
          result.verdict == Verdict.PASSED
              ? "/>\n"
              : ">\n      <%s message=\"%s\">%s</%s>\n    </testcase>\n"
                  .formatted(tag, escaped(result.message), escaped(result.command()), tag));
    }
    return xml.append("  </testsuite>\n</testsuites>\n").toString();
  }

  private static String seconds(double value) {
    return String.format(Locale.ROOT, "%.3f", value);
  }

  private static String escaped(String text) {
    return StringEscapeUtils.escapeXml10(text);
  }
}
