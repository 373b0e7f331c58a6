package org.dithergen;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.pack.GeneratedFolder;
import org.dithergen.pack.IpPackage;
import org.dithergen.pack.PackageSpec;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Pinned;
import org.junit.jupiter.api.Test;

/** Keeps generated-rtl/ current. Running with -Dupdate regenerates it. */
class GeneratedRtlTest {
  private static final Path FOLDER = Path.of("generated-rtl");
  private static final List<Design> CATALOGUE =
      Designs.expand(
              "multiplier scheme={stochastic,deterministic,dither,systematic} width=12 length=256",
              "averager scheme=systematic width=12 length=256",
              "encoder scheme=dither width=12 length=100 format=spread",
              "spreader length=100",
              "rounder scheme=systematic width=16 bits=4 length=64",
              "matmul scheme=dither width=12 bits=4 length=16 cols=4 lanes=2 variant=separate",
              "circuit scheme=systematic width=12 length=64 expr=avg(a*b,1-c)*0.3",
              "converter from=bf16 to=e4m3",
              "mx from=bf16 to=e2m1")
          .map(Designs::of)
          .toList();

  @Test
  void isNotStale() throws IOException {
    Map<Path, String> expected = new TreeMap<>();
    for (Design design : CATALOGUE) {
      if (Pinned.UPDATE) {
        GeneratedFolder.write(
            PackageSpec.of(design), FOLDER.resolve(design.name()), System.err::println);
      }
      IpPackage.files(PackageSpec.of(design))
          .forEach((name, text) -> expected.put(FOLDER.resolve(design.name()).resolve(name), text));
    }
    for (Map.Entry<Path, String> file : expected.entrySet()) {
      assertThat(file.getKey())
          .as("stale: run mvn test -Dtest=GeneratedRtlTest -Dupdate")
          .usingCharset(UTF_8)
          .hasContent(file.getValue());
    }
    for (Design design : CATALOGUE) {
      try (Stream<Path> files = Files.list(FOLDER.resolve(design.name()).resolve("rtl"))) {
        assertThat(expected).containsKeys(files.toArray(Path[]::new));
      }
    }
  }
}
