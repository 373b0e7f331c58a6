package org.dithergen.bench;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.catalog.Catalog;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Parameter;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.text.Progress;
import org.dithergen.verify.DesignUnderTest;

/**
 * Proves that this checkout's RTL does at its ports, in every cycle, what another dithergen's does.
 */
public final class Equivalence {
  private static final Optional<Miter.Verdict> PROVED = Optional.of(Miter.Verdict.EQUIVALENT);
  private static final int BAD_INPUT = 2;

  private Equivalence() {}

  public static void main(String[] arguments) {
    if (arguments.length != 1) {
      System.err.println("name the other dithergen: sim/bench equivalence ../release/dithergen");
      System.exit(2);
    }
    Path other = Path.of(arguments[0]).toAbsolutePath();
    List<String> lines = Stream.concat(Designs.everyStructure(), Designs.everyBlock()).toList();
    List<Optional<Miter.Verdict>> verdicts =
        new Progress(new PrintWriter(System.err), false)
            .map("designs", lines, 2, line -> compare(other, line));
    for (int i = 0; i < lines.size(); i++) {
      if (!verdicts.get(i).equals(PROVED)) {
        System.out.println(verdicts.get(i).map(Enum::name).orElse("NEW") + ": " + lines.get(i));
      }
    }
    int proved = Collections.frequency(verdicts, PROVED);
    long shared = verdicts.stream().filter(Optional::isPresent).count();
    System.out.println(proved + " of the " + shared + " designs that both have are equivalent");
    System.exit(proved > 0 && proved == shared ? 0 : 1);
  }

  /** Empty if the other dithergen refuses the design. */
  private static Optional<Miter.Verdict> compare(Path other, String line) {
    Design design = Designs.of(line + " name=top");
    try (Scratch scratch = new Scratch()) {
      Run run =
          Run.in(scratch.folder(), other, "generate -o ip --name top", options(line, scratch));
      if (run.status() == BAD_INPUT) {
        return Optional.empty();
      }
      run.ok();
      Map<String, String> theirs =
          GeneratedFolder.open(scratch.folder().resolve("ip"), note -> {}).get(0).rtl().verilog();
      return Optional.of(
          new Miter(design, theirs, DesignUnderTest.of(design).rtl().verilog(), false).prove());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The line as arguments of a command, with each table in a file. */
  private static String options(String line, Scratch scratch) throws IOException {
    String[] words = line.split(" ");
    StringJoiner options = new StringJoiner(" ").add(words[0]);
    for (String word : List.of(words).subList(1, words.length)) {
      Parameter<?> parameter =
          Catalog.block(words[0]).parameter(StringUtils.substringBefore(word, "="));
      String value = StringUtils.substringAfter(word, "=");
      if (parameter.kind() != Parameter.Kind.FLAG || Boolean.parseBoolean(value)) {
        options.add(parameter.option());
      }
      if (parameter.kind().isFile()) {
        scratch.write(Map.of(parameter.name() + ".csv", value.replace(';', '\n')));
        options.add(parameter.name() + ".csv");
      } else if (parameter.kind() == Parameter.Kind.VALUE) {
        options.add(value);
      }
    }
    return options.toString();
  }
}
