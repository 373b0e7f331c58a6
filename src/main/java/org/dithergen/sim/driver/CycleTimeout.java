package org.dithergen.sim.driver;

import java.math.BigDecimal;
import java.time.Duration;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.sim.ToolException;
import org.dithergen.tools.Tool;

/** The limit that tells a slow cycle from one that never ends. */
public final class CycleTimeout {
  private static final String VARIABLE = "DITHERGEN_CYCLE_TIMEOUT";
  private static final Duration USUAL = Duration.ofSeconds(60);
  private static final Duration LONGEST = Duration.ofDays(365);

  private CycleTimeout() {}

  public static Duration fromEnvironment() {
    String seconds = StringUtils.trimToEmpty(System.getenv(VARIABLE));
    if (seconds.isEmpty()) {
      return USUAL;
    } else if (!seconds.matches("0*[1-9]\\d{0,6}")) {
      throw new SetupException(
          VARIABLE + " must be a whole number of seconds from 1 to 9999999; mend it or unset it");
    }
    return Duration.ofSeconds(Long.parseLong(seconds));
  }

  public static Duration checked(Duration limit) {
    if (limit.compareTo(Duration.ofMillis(1)) < 0 || limit.compareTo(LONGEST) > 0) {
      throw new SetupException("the cycle timeout must be from 1 ms to a year, not " + limit);
    }
    return limit;
  }

  public static ToolException exceeded(String simulator, long cycle, Duration limit, String log) {
    return new ToolException(
        ("%s spent more than %s s in cycle %s. If the design is only slow there, raise %s (seconds)"
                + " or Testbench.cycleTimeout; otherwise look for a loop that does not end%s")
            .formatted(
                simulator,
                BigDecimal.valueOf(limit.toMillis(), 3).stripTrailingZeros().toPlainString(),
                cycle,
                VARIABLE,
                log.isBlank() ? "" : ". It printed" + Tool.quote(log)),
        null);
  }
}
