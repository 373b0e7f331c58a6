package org.dithergen.sim.driver;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.sim.MismatchError;
import org.dithergen.verilog.CheckMarks;

/**
 * A failed assertion, or a call of $error, $fatal, $stop or $finish, in the Verilog.
 *
 * @param file as the simulator names it
 * @param text what the design printed with it
 */
public record FailedCheck(String file, int line, String text) {
  private static final Pattern NOT_CODE =
      Pattern.compile("\"[^\"\n]*+\"|//.*+|(?s:/\\*.*?(?:\\*/|\\z))");
  private static final Pattern PROCESS =
      Pattern.compile("\\b(always(?:_comb|_ff|_latch)?|property|initial|final|task|function)\\b");

  /**
   * Whether it is outside the blocks that run all the time. Only such a check counts at power-up,
   * when the inputs are noise and the state is unknown.
   */
  public boolean countsAtPowerUp(Setup setup) {
    String before = lines(setup).stream().limit(line).collect(joining("\n"));
    return PROCESS
        .matcher(NOT_CODE.matcher(before).replaceAll(" "))
        .results()
        .map(MatchResult::group)
        .reduce((earlier, later) -> later)
        .filter(word -> word.startsWith("always") || word.equals("property"))
        .isEmpty();
  }

  public MismatchError error(Setup setup, long cycle) {
    Optional<CheckMarks.Event> event = CheckMarks.event(text);
    if (event.isPresent()) {
      // The simulators' paths start at the bench, in which the design is called dut.
      String below = event.get().scope().replaceFirst("^.*?__bench\\.dut", "");
      return MismatchError.of(event.get().check(), setup.module().name() + below, cycle);
    }
    String source = lines(setup).stream().skip(Math.max(0, line - 1)).findFirst().orElse("");
    String said = StringUtils.normalizeSpace(text);
    return new MismatchError(
        "%s:%s: a check failed%s (cycle %s): %s"
            .formatted(
                name(),
                line,
                said.isEmpty() ? "" : " with \"" + said + "\"",
                cycle,
                StringUtils.abbreviate(source.strip(), 200)),
        cycle);
  }

  /** The error for a $readmemh or $readmemb that found no file. */
  public static SetupException missingData(String file, Setup setup) {
    return new SetupException(
        "the Verilog reads '%s', which cannot be opened; a relative path starts at %s"
            .formatted(file, setup.home()));
  }

  private String name() {
    return Includes.plainName(file);
  }

  private List<String> lines(Setup setup) {
    String own = setup.verilog().get(name());
    try {
      return (own != null
              ? own
              : new String(Files.readAllBytes(setup.home().resolve(name())), UTF_8))
          .lines()
          .toList();
    } catch (IOException | InvalidPathException noSuchSource) {
      return List.of();
    }
  }
}
