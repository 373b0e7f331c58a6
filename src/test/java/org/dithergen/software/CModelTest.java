package org.dithergen.software;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Pairwise;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The C model gives what the RTL gives, and every compiler is silent on it. */
@Slow
@Execution(ExecutionMode.CONCURRENT)
class CModelTest {
  /** Plays a script in runs of up to five beats. Before each, the state moves to a copy. */
  private static final String PLAYER =
      """
      #include <inttypes.h>
      #include <stdio.h>
      #include <string.h>
      #include "d.h"
      static d_state states[2];
      static uint64_t in[5 * D_IN_WORDS], out[D_MOST_OUT(5) * D_OUT_WORDS];
      static int now;
      static size_t beats;
      static void run(void) {
        states[!now] = states[now];
        memset(&states[now], 0xa5, sizeof states[now]);
        now = !now;
        size_t words = d_run(&states[now], in, out, beats) * D_OUT_WORDS;
        for (size_t i = 0; i < words; i++) printf("%" PRIx64 "%c", out[i], (i + 1) % D_OUT_WORDS ? ' ' : '\\n');
        beats = 0;
      }
      int main(void) {
        char kind;
        uint64_t word;
        memset(states, 0xa5, sizeof states);
        d_reset(&states[0], D_SEED);
        for (size_t line = 0; scanf(" %c %" SCNx64, &kind, &word) == 2; line++) {
          if (kind != 'b' || beats > line % 5) run();
          if (kind == 'b') {
            uint64_t *beat = &in[beats++ * D_IN_WORDS];
            beat[0] = word;
            for (int i = 1; i < D_IN_WORDS; i++) if (scanf("%" SCNx64, &beat[i]) != 1) return 1;
          }
      #ifdef RESEEDS
          if (kind == 's') d_reseed(&states[now], word);
      #endif
      #ifdef LOADS
          if (kind == 'l') d_load(&states[now], &word, 1);
      #endif
        }
        run();
        return 0;
      }
      """;

  private static final String STRICT = " -Wall -Wextra -pedantic -Wshadow -Wconversion -Werror";
  private static final String SANITIZED =
      " -std=c99 -fsanitize=address,undefined -fno-sanitize-recover=all";

  private static final String SCHEMES =
      "nearest,nearest-even,stochastic,feedback,dither,systematic,dither order=shuffled,systematic order=shuffled,dither order=nested,systematic order=nested";

  private static final String[] DESIGNS = {
    "rounder scheme={toward-zero,"
        + SCHEMES
        + "} {width=9 bits=3 signed=true,width=63 bits=8,width=4 bits=4,width=7 bits=1 flags=true} length={8,1,2} {lanes=1,lanes=12 reseed=true,channels=3 lfsr-bits=100}",
    "converter {to=e4m3,from=fp16 to=e5m2fnuz,from=e4m3fnuz to=e2m1,from=e4m3 to=fp32,from=int64 to=bf16,to=int8,from=uint64 to=int64,from=bf16 to=uint64,from=e2m1 to=int2,from=mxfp8-e5m2 to=fp16,from=nvfp4 to=e4m3,from=mxint8 to=int4,to=fp16 saturate=true} flags=true"
        + " scheme={stochastic entropy=port lanes=7,dither random-bits=3 stochastic-mode=a,systematic order=stride length=6 stochastic-mode=b,feedback channels=port max-channels=6 entropy=port length=3,systematic channels=port length=4 reseed=true,toward-zero,nearest-even,systematic entropy=port length=4,dither order=nested entropy=port length=8,systematic order=nested channels=port length=4}",
    "mx {from=bf16 to=e2m1,to=e4m3 scale-rule=ocp flags=true,from=e4m3 to=e5m2,from=int8 to=e3m2,to=int8 flags=true} {packets=true lanes=4,lanes=32 packets=true,lanes=2 reseed=true,lanes=8 channels=3} {length=4,scheme=nearest-even,scheme=feedback length=3 entropy=lfsr}",
    "nvfp4 {from=fp32 flags=true,from=e4m3,from=int64} {packets=true lanes=4,lanes=16 tiles=true,channels=3} {scale-rule=nearest,scheme=nearest-even,scheme=feedback}",
    "mx from=bf16 lanes=8 {packets=true channels=port length=4,channels=port length=2,packets=true entropy=port order=stride length=3}",
    "{adder,adder from=fp32 to=e4m3fnuz lanes=2,fma from=fp32,fma from=e5m2 to=fp16 addend=e4m3 lanes=3,dot from=mxfp8-e5m2 terms=3,dot from=nvfp4 terms=4 to=fp32,dot from=int8 terms=2,rescale lanes=2,rescale from=uint40 to=uint32} flags=true {scheme=stochastic entropy=port,scheme=nearest-even,scheme=feedback channels=port max-channels=6 length=3,length=4,scheme=toward-zero}",
    "matmul width=7 bits=2 scheme={"
        + SCHEMES
        + "} variant={per-product,left-once,separate} {length=8 cols=5 lanes=6 signed=true,length=1 cols=1,length=4 cols=3 lanes=3 left-zero=1 right-zero=3 reseed=true,length=8 cols=2 lanes=5}",
    "shaper {width=32 bits=1,width=24 bits=16 flags=true,width=6 bits=5 mute-silence=true} {shaping=0,shaping=4 channels=5,shaping=hearing rate=32000 channels=2} {dither=tpdf entropy=port,dither=highpass reseed=true,dither=none}",
    "frc {width=10 bits=8,width=16 bits=9 lanes=1 reseed=true} {mask=bayer,mask=strides full-scale=true}"
  };

  static Stream<String> eachChoiceOnce() {
    return Pairwise.eachOnce(DESIGNS);
  }

  static Stream<String> everyCombination() {
    return Stream.concat(
        Pairwise.of(DESIGNS),
        Designs.everyStructure()
            .filter(
                line ->
                    line.matches(
                            "(rounder|converter|mx|nvfp4|adder|fma|dot|rescale|matmul|shaper|frc) .*")
                        && !line.contains("axis")));
  }

  private static Design write(String line, Path folder) throws IOException {
    Design design = Designs.of(line + " name=d seed=8");
    for (Map.Entry<String, String> file :
        SoftwareModel.files(design, "A test.", "d.f").entrySet()) {
      Files.writeString(folder.resolve(Path.of(file.getKey()).getFileName()), file.getValue());
    }
    return design;
  }

  private static void agreesWithTheRtl(String line, String compiler, Path folder)
      throws IOException {
    Design design = write(line, folder);
    Files.writeString(folder.resolve("player.c"), PLAYER);
    Run.in(
            folder,
            compiler
                + SANITIZED
                + STRICT
                + (design.seedStream().isPresent() ? " -DRESEEDS" : "")
                + (line.startsWith("matmul") ? " -DLOADS" : ""),
            "d.c player.c -o player")
        .ok();
    RtlTranscript rtl = RtlTranscript.of(design, line.startsWith("m") ? 40 : 1200);
    Path script = Files.writeString(folder.resolve("script"), rtl.script());
    assertThat(rtl.results().lines().count()).isGreaterThanOrEqualTo(40);
    assertThat(
            Run.of(new ProcessBuilder(folder + "/player").redirectInput(script.toFile()))
                .ok()
                .lines())
        .containsExactlyElementsOf(rtl.results().lines().toList());
  }

  @ParameterizedTest
  @MethodSource("eachChoiceOnce")
  void itAgreesWithTheRtl(String line, @TempDir Path folder) throws IOException {
    boolean gnu = line.length() % 3 != 0;
    agreesWithTheRtl(line, gnu ? "gcc" : "clang", folder);
    Run.in(folder, (gnu ? "clang++" : "g++") + " -x c++ -fsyntax-only" + STRICT, "d.c").ok();
  }

  @ParameterizedTest
  @MethodSource("everyCombination")
  @Nightly
  void itAgreesInEveryCombination(String line, @TempDir Path folder) throws IOException {
    agreesWithTheRtl(line, line.length() % 2 == 0 ? "gcc -O2" : "clang -O2", folder);
    Run.in(
            folder,
            (line.length() % 2 == 0 ? "clang++" : "g++") + " -x c++ -fsyntax-only" + STRICT,
            "d.c")
        .ok();
  }

  @Test
  void itNeedsNoLibraryAndKeepsNothingOfItsOwn(@TempDir Path folder) throws IOException {
    write("mx reseed=true channels=port packets=true", folder);
    Run.in(folder, "gcc -std=c99 -O1 -ffreestanding -fno-stack-protector -c d.c").ok();
    assertThat(Run.in(folder, "nm d.o").ok().lines())
        .isNotEmpty()
        .allMatch(symbol -> symbol.matches("\\w+ [TtRr] .*"));
  }
}
