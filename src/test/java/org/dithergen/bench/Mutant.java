package org.dithergen.bench;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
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
import org.dithergen.prove.Proof;
import org.dithergen.prove.Solvers;
import org.dithergen.sim.Simulator;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Disagreement;
import org.dithergen.verify.Verification;

/** A design's Verilog with one thing changed. */
public record Mutant(DesignUnderTest dut, Kind kind, String change) {
  /** What is changed, and in which lines. */
  public enum Kind {
    /** An operator, a constant or an inversion. The hash of the seed would crowd out the logic. */
    LOGIC(
        " (&&|\\|\\||[-+^&|]|[=!>]=|[<>]) |[!~](?=[\\w(])|\\d+'[bd]\\d+|<= ",
        "`|localparam \\[63:0]|localparam.* START |parameter|wire unused"),
    /** A ready or an enable is taken to be high in one place that reads it. */
    STALL("(?<=[(!]|[&|=] )(\\w*ready|enable)\\b", "wire unused|\\.(\\w*ready|enable)\\("),
    /** Some registers' reset acts at another time. */
    RESET(" or posedge rst|(?<=posedge clk)\\)(?= begin\\R +if \\(rst\\))", "wire unused"),
    /** One use of SEED loses some of its bits, or all. */
    PARAMETER("(?<![.\\w])SEED\\b(\\[\\d+:0])?", "parameter|wire unused|localparam.*unused");

    private final Pattern site;
    private final Pattern spared;

    Kind(String site, String spared) {
      this.site = Pattern.compile(site);
      this.spared = Pattern.compile("\\s*(" + spared + ").*");
    }
  }

  private static final Map<String, String> SWAPS =
      Map.of(
          "&&", "||", "||", "&&", "+", "-", "-", "+", "^", "|", "&", "|", "|", "&", "==", "!=",
          "!=", "==", ">=", ">");

  private record Site(DesignUnderTest dut, String file, int line, MatchResult match) {}

  /** At most so many different mutants, drawn evenly from all the places in these designs. */
  public static List<Mutant> draw(List<Design> designs, Kind kind, int count, long seed) {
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
                  String code = StringUtils.substringBefore(lines.get(line), "//");
                  String next = line + 1 < lines.size() ? lines.get(line + 1) : "";
                  if (!kind.spared.matcher(lines.get(line)).matches()) {
                    kind.site
                        .matcher(code + "\n" + next)
                        .results()
                        .filter(match -> match.end() <= code.length())
                        .forEach(match -> sites.add(new Site(dut, file, number, match)));
                  }
                }
              });
    }
    Random random = new Random(seed);
    Collections.shuffle(sites, random);
    return sites.stream().limit(count).map(site -> mutate(site, kind, random)).toList();
  }

  private static Mutant mutate(Site site, Kind kind, Random random) {
    Map<String, String> files = new LinkedHashMap<>(site.dut.rtl().verilog());
    List<String> lines = new ArrayList<>(files.get(site.file).lines().toList());
    String before = lines.get(site.line);
    String after =
        before.substring(0, site.match.start())
            + replacement(kind, site.match.group(), random)
            + before.substring(site.match.end());
    lines.set(site.line, after);
    files.put(site.file, String.join("\n", lines) + "\n");
    return new Mutant(
        site.dut.withSources(files),
        kind,
        site.file + ":" + (site.line + 1) + ": " + before.strip() + "  ->  " + after.strip());
  }

  private static String replacement(Kind kind, String token, Random random) {
    return switch (kind) {
      case LOGIC -> otherLogic(token, random);
      case STALL -> "1'b1";
      case RESET -> token.equals(")") ? " or posedge rst)" : "";
      case PARAMETER ->
          token.contains("[")
              ? Integer.parseInt(StringUtils.substringBetween(token, "[", ":")) + 1 + "'d1"
              : List.of("64'd1", "{32'd0, SEED[31:0]}", "{SEED[63:16], 16'd1}")
                  .get(random.nextInt(3));
    };
  }

  private static String otherLogic(String token, Random random) {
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
   * from a power-up with every register zero. A result counts only while it is valid. The proof has
   * one seed, and so excuses no change to a parameter.
   */
  public boolean isEquivalent() throws IOException {
    Map<String, String> original = DesignUnderTest.of(dut.design()).rtl().verilog();
    Map<String, String> changed = new HashMap<>(dut.rtl().verilog());
    boolean asynchronous = dut.design().reset().isAsynchronous();
    if (asynchronous) {
      // The proof has no time between clock edges, so registers that wait for one may miss any
      // reset.
      changed.replaceAll(
          (file, text) ->
              text.replaceAll(
                  "posedge clk\\) begin\\s+if \\(rst\\)",
                  "posedge clk) begin if (rst && \\$anyseq(1)) begin end else if (rst)"));
    }
    return kind != Kind.PARAMETER
        && (kind != Kind.RESET || asynchronous)
        && new Miter(dut.design(), original, changed, true).prove() == Miter.Verdict.EQUIVALENT;
  }
}
