package org.dithergen.fuzz;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.support.Words;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Whatever a file holds, its reader gives a result or one clear line. */
class FuzzTest {
  private static final int MUTANTS = 300;
  private static final int SECONDS = Integer.getInteger("fuzz.seconds", 120);

  /** Inputs that once broke a parser, in a folder of its name. */
  private static final Path FOUND = Path.of("src/test/resources/fuzz");

  private static final List<String> AWKWARD =
      List.of(
          "-1",
          "0",
          "4294967296",
          "99999999999999999999",
          "1e999999999",
          "null",
          "[]",
          "{}",
          "\"",
          "\n",
          "#",
          "(",
          "\u0000",
          "../");

  @TempDir private Path folder;

  private static List<byte[]> corpus(Parser parser) throws IOException {
    List<byte[]> all = new ArrayList<>(parser.seeds());
    Path own = FOUND.resolve(Words.of(parser));
    if (Files.isDirectory(own)) {
      try (Stream<Path> files = Files.list(own)) {
        for (Path file : files.sorted().toList()) {
          all.add(Files.readAllBytes(file));
        }
      }
    }
    return all;
  }

  private static byte[] mutated(byte[] input, SplittableRandom random) {
    int from = random.nextInt(input.length + 1);
    int to = Math.min(input.length, from + random.nextInt(4));
    byte[] between =
        switch (random.nextInt(4)) {
          case 0 -> new byte[0];
          case 1 -> AWKWARD.get(random.nextInt(AWKWARD.size())).getBytes(UTF_8);
          case 2 -> Arrays.copyOfRange(input, random.nextInt(from + 1), to);
          default -> {
            byte[] noise = new byte[to - from];
            random.nextBytes(noise);
            yield noise;
          }
        };
    return ArrayUtils.addAll(
        ArrayUtils.addAll(Arrays.copyOf(input, from), between),
        Arrays.copyOfRange(input, to, input.length));
  }

  @ParameterizedTest
  @EnumSource(Parser.class)
  void seededDamageIsReadOrRefused(Parser parser) throws IOException {
    parser.furnish(folder);
    for (byte[] seed : parser.seeds()) {
      assertThat(parser.read(folder, seed)).isEmpty();
    }
    List<byte[]> corpus = corpus(parser);
    for (byte[] input : corpus) {
      parser.read(folder, input);
    }
    SplittableRandom random = new SplittableRandom(1);
    int refused = 0;
    for (int mutant = 0; mutant < MUTANTS; mutant++) {
      byte[] once = mutated(corpus.get(mutant % corpus.size()), random);
      refused +=
          parser.read(folder, mutant % 3 == 0 ? mutated(once, random) : once).isPresent() ? 1 : 0;
    }
    assertThat(refused).isPositive();
  }

  /** No input may take over 512 MB or 20 seconds. One that fails is kept in target/fuzz. */
  @Nightly
  @Timeout(value = 1, unit = TimeUnit.DAYS)
  @ParameterizedTest
  @EnumSource(Parser.class)
  void jazzerFindsNothing(Parser parser) throws IOException {
    Path corpus = Files.createDirectory(folder.resolve("corpus"));
    List<byte[]> inputs = corpus(parser);
    for (int index = 0; index < inputs.size(); index++) {
      Files.write(corpus.resolve("seed" + index), inputs.get(index));
    }
    Path kept = Files.createDirectories(Path.of("target/fuzz", Words.of(parser)));
    Run run =
        Run.of(
            new ProcessBuilder(
                System.getProperty("java.home") + "/bin/java",
                "-Xmx512m",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                "com.code_intelligence.jazzer.Jazzer",
                "--target_class=" + FuzzTarget.class.getName(),
                "--target_args=" + parser + " " + Files.createDirectory(folder.resolve("work")),
                "--instrumentation_includes=org.dithergen.**",
                // A suite names its files by any path, which is no fault.
                "--disabled_hooks=com.code_intelligence.jazzer.sanitizers.FilePathTraversal",
                "--reproducer_path=" + kept,
                "-artifact_prefix=" + kept + "/",
                "-max_total_time=" + SECONDS,
                "-timeout=20",
                corpus.toString()));
    assertThat(run.status()).as(StringUtils.right(run.err(), 6000)).isZero();
    assertThat(Run.figure(run.err(), "Done (\\d+) runs")).isGreaterThan(inputs.size());
  }
}
