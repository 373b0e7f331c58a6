package org.dithergen.sim.verilator;

import java.util.List;
import java.util.Locale;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.dithergen.sim.driver.CycleTimeout;
import org.dithergen.sim.driver.FailedCheck;
import org.dithergen.sim.driver.Setup;
import org.dithergen.sim.driver.SetupException;

/** What sim/checks.cpp says when a design must not run on. */
record DriverReport(Kind kind, long cycle, FailedCheck check) {
  /** One report and the end of its line. */
  static final Pattern FORM =
      Pattern.compile("(?d)\1(check|data|delay|slow)\1(\\d+)\1(\\d+)\1([^\1]*)\1(.*)\n");

  /** Verilator's preamble to a design's message, and the words that it uses when there is none. */
  private static final Pattern MESSAGE =
      Pattern.compile(
          "\\[\\d+\\] %(?:Error|Fatal): \\S+:(\\d+): Assertion failed in \\S+(?: 'assert' failed\\.)?(.*)");

  enum Kind {
    CHECK,
    DATA,
    DELAY,
    SLOW
  }

  static List<DriverReport> in(String text) {
    return FORM.matcher(text).results().map(DriverReport::parse).toList();
  }

  private static DriverReport parse(MatchResult fields) {
    Matcher message = MESSAGE.matcher(fields.group(5));
    boolean own = message.matches() && message.group(1).equals(fields.group(3));
    return new DriverReport(
        Kind.valueOf(fields.group(1).toUpperCase(Locale.ROOT)),
        Long.parseLong(fields.group(2)),
        new FailedCheck(
            fields.group(4), Integer.parseInt(fields.group(3)), own ? message.group(2) : ""));
  }

  void raise(Setup setup, String log) {
    switch (kind) {
      case CHECK -> throw check.error(setup, cycle);
      case DATA -> throw FailedCheck.missingData(check.file(), setup);
      case DELAY ->
          throw new SetupException(
              "Verilator cannot be trusted with this design's delays of 5 ns or more; shorten them, or use Icarus");
      case SLOW -> throw CycleTimeout.exceeded("Verilator", cycle, setup.cycleTimeout(), log);
    }
  }
}
