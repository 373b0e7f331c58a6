package org.dithergen.project;

import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.Function;
import org.dithergen.catalog.Block;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Settings;
import org.dithergen.sim.Simulator;
import org.dithergen.support.Words;
import org.dithergen.text.Spelling;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.UnderTest;

/** One verification of a suite. */
public record Case(Origin origin, Simulator simulator, long seed, OptionalLong count) {
  /** Where a case's hardware comes from. */
  public sealed interface Origin {
    /** What its row in a summary is called. */
    String group();

    /** How the verify command names it. */
    String arguments();

    /** What tells it from others, wherever the suite lies. */
    String key();

    UnderTest open(Function<Design, DesignUnderTest> duts);
  }

  /** A block of the catalogue. */
  public record OfBlock(Block block, Settings settings) implements Origin {
    @Override
    public String group() {
      return block.name();
    }

    @Override
    public String arguments() {
      return block.design(settings).invocation().arguments();
    }

    @Override
    public String key() {
      return block.name() + new TreeMap<>(settings.values());
    }

    @Override
    public UnderTest open(Function<Design, DesignUnderTest> duts) {
      return duts.apply(block.design(settings));
    }
  }

  /**
   * A package's folder.
   *
   * @param path as the suite has it
   */
  public record OfFolder(String path, Path folder, UnderTest contents) implements Origin {
    @Override
    public String group() {
      return contents.rtl().name();
    }

    @Override
    public String arguments() {
      return "--rtl "
          + Spelling.shellWord(folder.toString())
          + contents.member().map(member -> " " + member.options()).orElse("");
    }

    @Override
    public String key() {
      return path + contents.member().map(member -> " " + member.label()).orElse("");
    }

    @Override
    public UnderTest open(Function<Design, DesignUnderTest> duts) {
      return contents;
    }
  }

  /** The arguments of the verify command that runs this case. */
  public String arguments() {
    return origin.arguments() + options(simulator, seed, count);
  }

  /** The options of the verify command that differ from their defaults. */
  public static String options(Simulator simulator, long seed, OptionalLong count) {
    return (count.isPresent() ? " --count " + count.getAsLong() : "")
        + (seed == 1 ? "" : " --stimulus-seed=" + seed)
        + (simulator == Simulator.VERILATOR ? "" : " --simulator " + Words.of(simulator));
  }
}
