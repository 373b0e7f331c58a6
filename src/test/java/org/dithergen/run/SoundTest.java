package org.dithergen.run;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.IntBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import javax.sound.sampled.AudioFileFormat;
import javax.sound.sampled.AudioSystem;
import javax.sound.sampled.UnsupportedAudioFileException;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.data.media.SoundFormat;
import org.dithergen.data.media.WavWriter;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Run;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** WAV files as other programs write and read them, and tables with a column for each channel. */
class SoundTest {
  private static final String MODEL = " --simulator model --input";

  @TempDir private Path folder;

  /** A tenth of a second, with another tone in each channel. */
  private Path tones(String name, String format) throws IOException {
    Run.in(
            folder,
            "sox -D -n -r 44100 "
                + format
                + " "
                + name
                + " synth 0.1 sine 440 sine 1000 sine 70 vol 0.5")
        .ok();
    return folder.resolve(name);
  }

  /** As SoX reads them, where 2^31 is full scale. */
  private int[] samples(Path file) throws IOException {
    Run.in(folder, "sox -D", file, "-L raw.s32").ok();
    IntBuffer words =
        ByteBuffer.wrap(Files.readAllBytes(folder.resolve("raw.s32")))
            .order(ByteOrder.LITTLE_ENDIAN)
            .asIntBuffer();
    return IntStream.range(0, words.limit()).map(words::get).toArray();
  }

  private Run run(String options, Path input) {
    return Run.dithergen("run " + options + MODEL, input, "-o", folder.resolve("out.wav"));
  }

  private byte[] shaped(byte[] file) throws IOException {
    run("shaper --shaping 2", Files.write(folder.resolve("in.wav"), file)).ok();
    return Files.readAllBytes(folder.resolve("out.wav"));
  }

  @ParameterizedTest
  @CsvSource({
    "-b 16 -c 1, shaper --bits 8 --shaping 1, 8, 1, 3",
    "-b 24 -c 2, shaper --shaping hearing, 16, 2, 21",
    "-b 24 -c 3 -t wavpcm, shaper --shaping 2, 16, 3, 6",
    "-b 32 -c 6, shaper --bits 24, 24, 6, 1.5",
    "-b 32 -e float -c 2, shaper, 16, 2, 1.5",
    "-b 64 -e float -c 1, rounder --bits 24 --scheme feedback, 24, 1, 1",
    "-b 8 -c 1, rounder --bits 8, 8, 1, 0",
    "-b 24 -c 6, rounder --bits 16 --lanes 2 --order nested --channels port, 16, 6, 1"
  })
  void soundKeepsItsRateItsChannelsAndItsSamplesToWithinTheBound(
      String format, String options, int bits, int channels, double bound)
      throws IOException, UnsupportedAudioFileException {
    Path input = tones("in.wav", format);
    run(options, input).ok();
    AudioFileFormat written = AudioSystem.getAudioFileFormat(folder.resolve("out.wav").toFile());
    assertThat(
            List.of(
                written.getFormat().getSampleSizeInBits(),
                written.getFormat().getChannels(),
                (int) written.getFormat().getSampleRate(),
                written.getFrameLength()))
        .containsExactly(bits, channels, 44_100, 4410);
    int[] before = samples(input);
    int[] after = samples(folder.resolve("out.wav"));
    assertThat(after).hasSameSizeAs(before);
    assertThat(
            IntStream.range(0, before.length)
                .mapToDouble(i -> Math.scalb(Math.abs((double) after[i] - before[i]), bits - 32))
                .max()
                .orElseThrow())
        .isBetween(bound / 3, bound);
  }

  @Test
  void oddWidthsAreTheTopBitsOfTheirBytesAndAreReadAsSuch() throws IOException {
    run("shaper --bits 20", tones("in.wav", "-b 24 -c 6")).ok();
    byte[] file = Files.readAllBytes(folder.resolve("out.wav"));
    ByteBuffer header = ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN);
    assertThat(List.of((int) header.getShort(34), (int) header.getShort(38), header.getInt(40)))
        .as("stored, valid, speakers")
        .containsExactly(24, 20, 0x3f);
    assertThat(IntStream.range(0, 4410 * 6)).allMatch(i -> (file[68 + 3 * i] & 15) == 0);
    assertThat(Run.dithergen("run shaper --bits 21" + MODEL, folder.resolve("out.wav")).err())
        .contains("with width 20");
  }

  private static byte[] with(byte[] file, int place, int value) {
    byte[] copy = file.clone();
    ByteBuffer.wrap(copy).order(ByteOrder.LITTLE_ENDIAN).putInt(place, value);
    return copy;
  }

  private static byte[] inserted(byte[] file, int place, String chunk) {
    return ArrayUtils.insert(place, file, chunk.getBytes(StandardCharsets.ISO_8859_1));
  }

  /** Its header has 44 bytes, and the length of the samples at 40. */
  private byte[] plain() throws IOException {
    return Files.readAllBytes(tones("plain.wav", "-b 24 -c 2 -t wavpcm"));
  }

  @Test
  void howeverItWasSavedItReadsTheSame() throws IOException {
    byte[] plain = plain();
    byte[] expected = shaped(plain);
    ByteArrayOutputStream gzipped = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(gzipped)) {
      out.write(plain);
    }
    for (byte[] variant :
        List.of(
            Files.readAllBytes(tones("extensible.wav", "-b 24 -c 2")),
            inserted(plain, 12, "JUNK\4\0\0\0data"),
            inserted(plain, 36, "bext\3\0\0\0abc\0"),
            inserted(plain, 36, "bext\3\0\0\0abc"),
            inserted(plain, plain.length, "LIST\4\0\0\0INFO"),
            inserted(plain, plain.length, "TAG" + "x".repeat(125)),
            with(plain, 40, -1),
            with(plain, 40, 0x7fff_effc),
            with(plain, 4, 0),
            gzipped.toByteArray())) {
      assertThat(shaped(variant)).isEqualTo(expected);
    }
  }

  @Test
  void aFileThatIsCutShortOrLiesGetsOneLineAndLeavesTheOutputAlone() throws IOException {
    byte[] plain = plain();
    Map<byte[], String> faults = new LinkedHashMap<>();
    faults.put(Arrays.copyOf(plain, 30), "ends before its samples");
    faults.put(Arrays.copyOf(plain, 1000), "promises 26460 bytes of samples, and there are 956");
    faults.put(Arrays.copyOf(with(plain, 40, -1), 1001), "cut short after 159 frame(s)");
    faults.put(with(plain, 40, 6000), "and more follow");
    faults.put(with(plain, 40, 0), "fill no frames");
    faults.put(with(plain, 40, 6001), "fill no frames");
    faults.put(with(plain, 16, 1 << 30), "a chunk's length is wrong");
    faults.put(with(plain, 20, 0x0003_0001), "does not add up");
    faults.put(with(plain, 24, 0), "does not add up");
    faults.put(with(plain, 20, 0x0002_0011), "compressed");
    faults.put(with(plain, 12, 0x4b4e_554a), "no format is stated");
    faults.put(with(plain, 0, 0x3436_4652), "64-bit WAV");
    Path out = Files.writeString(folder.resolve("out.wav"), "old");
    for (Map.Entry<byte[], String> fault : faults.entrySet()) {
      run("shaper", Files.write(folder.resolve("in.wav"), fault.getKey()))
          .refused("in.wav: ", fault.getValue());
    }
    assertThat(out).hasContent("old");
  }

  @Test
  void floatsPastFullScaleAreClippedAloudAndNanIsRefused() throws IOException {
    byte[] file = Files.readAllBytes(tones("float.wav", "-b 32 -e float -c 1"));
    Path loud =
        Files.write(
            folder.resolve("in.wav"), with(file, file.length - 4, Float.floatToIntBits(-3)));
    assertThat(run("rounder --bits 16 --scheme nearest", loud).err())
        .contains("1 sample(s) lay past full scale");
    assertThat(samples(folder.resolve("out.wav"))).endsWith(Integer.MIN_VALUE);
    run("shaper", Files.write(loud, with(file, file.length - 4, -1)))
        .refused("frame 4410", "not a finite");
  }

  @Test
  void aDesignThatDoesNotSuitTheFileIsRefused() throws IOException {
    Path input = tones("in.wav", "-b 24 -c 2");
    run("shaper --width 20", input).refused("--width 24");
    run("shaper --shaping 1 --channels 3", input).refused("--channels 2");
    run("shaper --shaping hearing --rate 48000", input).refused("--rate 44100");
    run("shaper --codes", input).refused("drop it");
    Run.dithergen("run multiplier" + MODEL, input).refused("no table", "shaper, rounder and fir");
    Run.dithergen("run shaper" + MODEL, tones("in.flac", "-b 24")).refused("only as WAV");
    run("shaper", Files.writeString(folder.resolve("x.csv"), "1\n")).refused("a table as .wav");
    Run.dithergen("generate rounder --width 24 --channels 2 -o", folder.resolve("ip")).ok();
    run("--rtl " + folder.resolve("ip"), input).refused("--signed");
  }

  @Test
  void aFoldersRtlGivesTheModelsSound() throws IOException {
    Path input = tones("in.wav", "-b 16 -c 2");
    String options = "shaper --width 24 --bits 12 --shaping 2 --channels 2";
    run(options, input).ok();
    Run.dithergen("generate " + options + " -o", folder.resolve("ip")).ok();
    Run.dithergen(
            "run --simulator icarus --rtl",
            folder.resolve("ip"),
            "--input",
            input,
            "-o",
            folder.resolve("rtl.wav"))
        .ok();
    assertThat(folder.resolve("rtl.wav")).hasSameBinaryContentAs(folder.resolve("out.wav"));
  }

  @Test
  void onlyADesignThatTheFileShapedIsNamed() throws IOException {
    Path input = tones("in.wav", "-b 24 -c 2");
    Path taps = Files.writeString(folder.resolve("taps.csv"), "1.5,-0.5\n");
    Path ip = folder.resolve("ip");
    Run.dithergen("generate shaper --channels 2 --taps", taps, "-o", ip).ok();
    assertThat(run("shaper --taps " + taps, input).err())
        .contains("dithergen generate shaper", "taps.csv");
    assertThat(run("--rtl " + ip, input).err()).contains("result(s)").doesNotContain("generate");
  }

  /** The samples alone take more room than the heap has. */
  @Nightly
  @Test
  void soundStreamsInConstantMemory() throws IOException {
    Run.in(folder, "sox -n -r 48000 -b 64 -e float -c 8 long.wav synth 9 sine 440 vol 0.5").ok();
    ProcessBuilder process =
        Run.process(
            "run shaper" + MODEL, folder.resolve("long.wav"), "-o", folder.resolve("out.wav"));
    process.command().add(1, "-Xmx24m");
    Run.of(process).ok();
    assertThat(folder.resolve("out.wav")).hasSize(68 + 9 * 48_000 * 8 * 2);
  }

  @ParameterizedTest
  @ValueSource(strings = {"shaper --shaping 2", "rounder --signed --scheme feedback"})
  void aColumnForEachChannelIsTheSameAsOneThatHasThemInTurn(String block) throws IOException {
    Path wide =
        Files.writeString(
            folder.resolve("wide.csv"), "left,right\n" + "1.25,-3.5\n0.75,2\n".repeat(20));
    Path tall = Files.writeString(folder.resolve("tall.csv"), "1.25\n-3.5\n0.75\n2\n".repeat(20));
    Run run = Run.dithergen("run " + block + MODEL, wide);
    assertThat(run.err()).contains("each of the 2 is taken as a channel");
    assertThat(run.ok()).startsWith("x0,x1,count0,estimate0,exact0,error0,count1,");
    assertThat(
            run.ok()
                .lines()
                .skip(1)
                .flatMap(line -> Stream.of(line.split(",")[2], line.split(",")[6])))
        .containsExactlyElementsOf(
            Run.dithergen("run " + block + " --channels 2" + MODEL, tall)
                .ok()
                .lines()
                .skip(1)
                .map(line -> line.split(",")[1])
                .toList());
    Run.dithergen("run " + block + " --channels 3" + MODEL, wide)
        .refused("2 columns for 3 channel(s)");
    assertThat(
            Run.dithergen(
                    "run " + block + " --codes" + MODEL,
                    Files.writeString(wide, "256,512\n768,0\n"))
                .ok()
                .lines())
        .hasSize(5);
    assertThat(Run.dithergen("run " + block + MODEL, Files.writeString(wide, "t,x\n0,1\n")).ok())
        .startsWith("x,count,");
  }

  @Test
  void whatWouldSurpriseAListenerIsSaid() throws IOException {
    Path loud = folder.resolve("loud.wav");
    try (WavWriter sound =
        new WavWriter(loud, new SoundFormat(8000, 1, 16, false, 0), OptionalLong.empty())) {
      IntStream.range(0, 20).forEach(frame -> sound.write(32767));
      sound.commit();
    }
    String run = "run shaper --simulator model --input";
    assertThat(Run.dithergen(run, loud).err()).contains("lie at full scale", "half as many");
    assertThat(Run.dithergen(run, loud, "--bits 12").err()).doesNotContain("half as many");
    Run.dithergen(run, loud, "-o", folder.resolve("out.flac")).refused("only as WAV");
    Path flac = Files.writeString(folder.resolve("in.flac"), "fLaC\0 and more");
    Run.dithergen(run, flac, "-o", folder.resolve("out.wav")).refused("in.flac", "only as WAV");
  }
}
