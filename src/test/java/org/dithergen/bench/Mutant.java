package org.dithergen.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Design;
import org.dithergen.flow.Proof;
import org.dithergen.flow.Solvers;
import org.dithergen.sim.Simulator;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Disagreement;
import org.dithergen.verify.Verification;

/** A design's Verilog with one operator, constant or inversion changed. */
public record Mutant(DesignUnderTest dut, String change) {
  private static final Pattern SITE =
      Pattern.compile(" (&&|\\|\\||[-+^&|]|[=!>]=|[<>]) |[!~](?=[\\w(])|\\d+'[bd]\\d+|<= ");
  private static final Map<String, String> SWAPS =
      Map.of(
          "&&", "||", "||", "&&", "+", "-", "-", "+", "^", "|", "&", "|", "|", "&", "==", "!=",
          "!=", "==", ">=", ">");

  private record Site(DesignUnderTest dut, String file, int line, MatchResult match) {}

  /** So many different mutants, drawn evenly from all the places in these designs. */
  public static List<Mutant> draw(List<Design> designs, int count, long seed) {
    List<Site> sites = new ArrayList<>();
    for (Design design : designs) {
      DesignUnderTest dut = DesignUnderTest.of(design);
      dut.rtl()
          .verilog()
          .forEach(
              (file, text) -> {
                List<String> lines = text.lines().toList();
                for (int line = 0; line < lines.size(); line++) {
                  int number = line;
                  // The hash of the seed is worked out at elaboration, and would crowd out the
                  // logic.
                  if (!lines
                      .get(line)
                      .matches(
                          "\\s*(`|localparam \\[63:0]|localparam.* START |parameter|wire unused).*")) {
                    SITE.matcher(StringUtils.substringBefore(lines.get(line), "//"))
                        .results()
                        .forEach(match -> sites.add(new Site(dut, file, number, match)));
                  }
                }
              });
    }
    Random random = new Random(seed);
    Collections.shuffle(sites, random);
    return sites.subList(0, count).stream().map(site -> mutate(site, random)).toList();
  }

  private static Mutant mutate(Site site, Random random) {
    Map<String, String> files = new LinkedHashMap<>(site.dut.rtl().verilog());
    List<String> lines = new ArrayList<>(files.get(site.file).lines().toList());
    String before = lines.get(site.line);
    String after =
        before.substring(0, site.match.start())
            + replacement(site.match.group(), random)
            + before.substring(site.match.end());
    lines.set(site.line, after);
    files.put(site.file, String.join("\n", lines) + "\n");
    return new Mutant(
        site.dut.withSources(files),
        site.file + ":" + (site.line + 1) + ": " + before.strip() + "  ->  " + after.strip());
  }

  private static String replacement(String token, Random random) {
    if (token.contains("'")) {
      int width = Integer.parseInt(StringUtils.substringBefore(token, "'"));
      return width
          + "'d"
          + new BigInteger(token.replaceFirst(".*'.", "")).flipBit(random.nextInt(width));
    }
    if (token.length() == 1) {
      return "";
    }
    return token.equals("<= ")
        ? "<= 1'b1 ^ "
        : " " + SWAPS.getOrDefault(token.strip(), token.strip() + "=") + " ";
  }

  /** Whether verify, with its defaults, finds the change. */
  public boolean isCaught(Simulator simulator) {
    try {
      new Verification(dut, simulator, 1, OptionalLong.empty()).run();
      return false;
    } catch (Disagreement found) {
      return true;
    }
  }

  /** What prove holds against the change, with so many seconds for each search. */
  public Optional<Proof.Finding> refutation(int seconds) {
    try {
      return Proof.run(dut, Solvers.quiet(seconds)).findings().stream()
          .filter(Proof.Finding::fails)
          .findFirst();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Whether it is proved to behave as the original does at the ports, for all inputs and resets,
   * from a power-up with every register zero. A result counts only while it is valid.
   */
  public boolean isEquivalent() throws IOException {
    Map<String, String> original = DesignUnderTest.of(dut.design()).rtl().verilog();
    return new Miter(dut.design(), original, dut.rtl().verilog(), true).prove()
        == Miter.Verdict.EQUIVALENT;
  }
}
