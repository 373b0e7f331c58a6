package org.dithergen.testing;

import java.util.Collections;
import java.util.List;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.catalog.Calculation;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.Settings;
import org.dithergen.run.Engine;
import org.dithergen.sim.Simulator;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.Verification;

/** Designs from a line such as {@code multiplier scheme=dither length=16}. */
public final class Designs {
  private Designs() {}

  public static Design of(String line) {
    String[] words = line.strip().split(" +");
    Settings settings = Settings.NONE;
    for (String word : List.of(words).subList(1, words.length)) {
      settings =
          settings.with(
              StringUtils.substringBefore(word, "="), StringUtils.substringAfter(word, "="));
    }
    return Catalog.block(words[0]).design(settings);
  }

  /** Every line that a pattern with {a,b} choices stands for. */
  public static Stream<String> expand(String... patterns) {
    return Stream.of(patterns)
        .flatMap(
            pattern -> {
              Matcher choice = Pattern.compile("\\{([^{}]*)}").matcher(pattern);
              return choice.find()
                  ? Stream.of(choice.group(1).split(",", -1))
                      .flatMap(
                          pick ->
                              expand(
                                  pattern.substring(0, choice.start())
                                      + pick
                                      + pattern.substring(choice.end())))
                  : Stream.of(pattern);
            });
  }

  public static Verification.Report verify(String line, Simulator simulator, long count) {
    return new Verification(DesignUnderTest.of(of(line)), simulator, 1, OptionalLong.of(count))
        .run();
  }

  /** The first count that the RTL gives for each of so many runs of the same operands. */
  public static double[] counts(Design design, Engine engine, int runs, long... operands) {
    Calculation block = design.calculation("a test");
    DoubleStream.Builder counts = DoubleStream.builder();
    engine.play(
        design,
        Collections.nCopies(runs, block.operation(operands, true)).iterator(),
        outputs -> counts.add(block.scale().counts(outputs)[0]));
    return counts.build().toArray();
  }

  /** Four standard errors of the mean. */
  public static double tolerance(double[] samples) {
    return 4 * Math.sqrt(StatUtils.variance(samples) / samples.length) + 1e-9;
  }
}
