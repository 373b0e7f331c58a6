package org.dithergen.quantize;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.testing.TensorFiles.floats;
import static org.dithergen.testing.TensorFiles.hex;
import static org.dithergen.testing.TensorFiles.npy;
import static org.dithergen.testing.TensorFiles.safetensors;
import static org.dithergen.testing.TensorFiles.zip;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.apache.commons.lang3.ArrayUtils;
import org.dithergen.testing.Run;
import org.dithergen.testing.TensorFiles;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What quantize reads and writes, byte for byte. */
class TensorFormatsTest {
  private static final String NEAREST = "--scheme nearest-even --to e2m1";
  private static final byte[] SIX = floats(0.3f, -1.2f, 2.4f, 5.5f, 0.1f, -7);
  private static final byte[] ROUNDED = floats(0.5f, -1, 2, 6, 0, -6);
  private static final String ONE = "{'w':{'dtype':'F32','shape':[2,3],'data_offsets':[0,24]}}";

  @TempDir private Path folder;

  private Run quantize(String input, byte[] content, String output, String options)
      throws IOException {
    return Run.dithergen(
        "quantize",
        Files.write(folder.resolve(input), content),
        options,
        "-o",
        folder.resolve(output));
  }

  private byte[] written(String input, byte[] content, String output, String options)
      throws IOException {
    quantize(input, content, output, options).ok();
    return Files.readAllBytes(folder.resolve(output));
  }

  @Test
  void anArrayKeepsItsTypeShapeAndStorage() throws IOException {
    assertThat(written("a.npy", npy("<f4", false, "2, 3", SIX), "b.npy", NEAREST))
        .isEqualTo(npy("<f4", false, "2, 3", ROUNDED));
    assertThat(written("a.npy", npy("<f4", true, "2, 1, 3", SIX), "b.npy", NEAREST))
        .isEqualTo(npy("<f4", true, "2, 1, 3", ROUNDED));
    assertThat(written("a.npy", npy(">f2", false, "2,", hex("3c66 fc00")), "b.npy", NEAREST))
        .isEqualTo(npy(">f2", false, "2,", hex("3c00 c600")));
    assertThat(written("a.npy", npy(">f8", false, "", hex("3ff199999999999a")), "b.npy", NEAREST))
        .isEqualTo(npy(">f8", false, "", hex("3ff0000000000000")));
    assertThat(written("a.npy", npy("<f4", false, "0, 3", floats()), "b.npy", NEAREST))
        .isEqualTo(npy("<f4", false, "0, 3", floats()));
    assertThat(written("a.npy", npy("<f4", false, "6,", SIX), "b.npy", NEAREST + " --codes"))
        .isEqualTo(npy("|u1", false, "6,", hex("01 0a 04 07 00 0f")));
  }

  @Test
  void fortranOrderIsReadByIndex() throws IOException {
    assertThat(written("w.npy", npy("<f4", true, "2, 3", SIX), "b.safetensors", NEAREST))
        .isEqualTo(safetensors(ONE, floats(0.5f, 2, 0, -1, 6, -6)));
  }

  @ParameterizedTest
  @ValueSource(ints = {ZipEntry.STORED, ZipEntry.DEFLATED})
  void anArchiveKeepsItsMembersInOrder(int method) throws IOException {
    byte[] integers = npy(">i2", true, "2, 2", hex("0001 0002 0003 0004"));
    byte[] names = npy("<U1", false, "1,", hex("e9000000"));
    quantize(
            "a.npz",
            zip(
                method,
                List.of(
                    Map.entry("z/é.npy", npy("<f4", false, "6,", SIX)),
                    Map.entry("n.npy", integers),
                    Map.entry("a.npy", names))),
            "b.npz",
            NEAREST)
        .ok();
    try (ZipFile archive = new ZipFile(folder.resolve("b.npz").toFile())) {
      assertThat(archive.stream().map(ZipEntry::getName))
          .containsExactly("z/é.npy", "n.npy", "a.npy");
      assertThat(archive.stream().map(ZipEntry::getMethod)).containsOnly(method);
      assertThat(archive.getInputStream(archive.getEntry("z/é.npy")))
          .hasBinaryContent(npy("<f4", false, "6,", ROUNDED));
      assertThat(archive.getInputStream(archive.getEntry("n.npy"))).hasBinaryContent(integers);
      assertThat(archive.getInputStream(archive.getEntry("a.npy"))).hasBinaryContent(names);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"f4", "=f4", "|f4", "f", "<f", "float32", "single"})
  void everySpellingOfATypeReadsTheSame(String descr) throws IOException {
    assertThat(written("a.npy", npy(descr, false, "6,", SIX), "b.npy", NEAREST))
        .isEqualTo(npy("<f4", false, "6,", ROUNDED));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '"',
      value = {
        "<c8 # 3,",
        ">c8 # 3,",
        "<c16 # 1,",
        "<f16 # 1,",
        "|V2 # 12,",
        "<f1 # 24,",
        "<M8[25s] # 3,",
        "[('shape', '<f4', (2,)), ('é]', '<i4')] # 2,"
      })
  void whatIsNotOursToRoundIsKept(String descr, String shape) throws IOException {
    byte[] other = npy(descr, false, shape, Arrays.copyOf(SIX, shape.equals("1,") ? 16 : 24));
    quantize(
            "a.npz",
            zip(
                ZipEntry.STORED,
                List.of(
                    Map.entry("a/b.npy", npy("<f4", false, "6,", SIX)),
                    Map.entry("a\\b.npy", other))),
            "b.npz",
            NEAREST)
        .ok();
    try (ZipFile archive = new ZipFile(folder.resolve("b.npz").toFile())) {
      assertThat(archive.getInputStream(archive.getEntry("a/b.npy")))
          .hasBinaryContent(npy("<f4", false, "6,", ROUNDED));
      assertThat(archive.getInputStream(archive.getEntry("a\\b.npy"))).hasBinaryContent(other);
    }
  }

  @Test
  void aComplexBufferIsKept() throws IOException {
    String header = ONE.replace("}}", "},'c':{'dtype':'C64','shape':[3],'data_offsets':[24,48]}}");
    assertThat(
            written(
                "a.safetensors",
                safetensors(header, ArrayUtils.addAll(SIX, SIX)),
                "b.safetensors",
                "--scheme nearest-even --to float4_e2m1fn_x2"))
        .isEqualTo(safetensors(header, ArrayUtils.addAll(ROUNDED, SIX)));
  }

  @Test
  void safetensorsKeepsNamesOrderAndMetadata() throws IOException {
    String metadata = "{'__metadata__':{'z':'\\n<é>','a':''},";
    String first = "'z':{'dtype':'BF16','shape':[2],'data_offsets':[0,4]}";
    String second = "'a':{'dtype':'I8','shape':[],'data_offsets':[4,5]}";
    assertThat(
            written(
                "model",
                safetensors(metadata + second + "," + first + "}", hex("8d3f 20c0 ff")),
                "b.safetensors",
                NEAREST))
        .isEqualTo(safetensors(metadata + first + "," + second + "}", hex("803f 00c0 ff")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "e2m1 # 3,2 # F4 # a1 74 f0",
        "e2m1 # 2,3 # U8 # 01 0a 04 07 00 0f",
        "e4m3 # 6 # F8_E4M3 # 2a ba 42 4b 1d ce",
        "ieee-e2m7 # 6 # U16 # 2600 9a02 1a01 8001 0d00 8003"
      })
  void codesHaveTheNativeTypeWhereThereIsOne(String to, String shape, String dtype, String codes)
      throws IOException {
    assertThat(
            TensorFiles.withoutNotes(
                written(
                    "a.safetensors",
                    safetensors(ONE.replace("2,3", shape), SIX),
                    "b.safetensors",
                    "--scheme nearest-even --codes --to " + to)))
        .isEqualTo(
            safetensors(
                "{'w':{'dtype':'%s','shape':[%s],'data_offsets':[0,%d]}}"
                    .formatted(dtype, shape, hex(codes).length),
                hex(codes)));
  }

  @Test
  void packedCodesAreReadToo() throws IOException {
    String header = "{'w':{'dtype':'F6_E2M3','shape':[2,2],'data_offsets':[0,3]}}";
    // 7.5, -1.125, 0.125 and 3 become 6, -1, 0 and 3.
    assertThat(
            written(
                "a.safetensors", safetensors(header, hex("5f 1a 50")), "b.safetensors", NEAREST))
        .isEqualTo(safetensors(header, hex("1c 0a 50")));
    quantize(
            "a.safetensors",
            safetensors(header, hex("5f 1a 50")),
            "c.safetensors",
            NEAREST + " --mx")
        .refused("do not fill whole bytes");
  }

  @Test
  void channelsThatNoValueReachesCostNothing() throws IOException {
    assertThat(
            written(
                "a.npy",
                npy("<f4", false, "6,", ROUNDED),
                "b.npy",
                "--to e2m1 --channels 16777216 --lanes 256"))
        .isEqualTo(npy("<f4", false, "6,", ROUNDED));
  }

  @Test
  void scalesLieBesideTheirCodes() throws IOException {
    assertThat(
            TensorFiles.withoutNotes(
                written(
                    "a.safetensors",
                    safetensors(ONE, SIX),
                    "b.safetensors",
                    NEAREST + " --codes --mx")))
        .isEqualTo(
            safetensors(
                "{'w':{'dtype':'U8','shape':[2,3],'data_offsets':[0,6]},'w_scale':{'dtype':'F8_E8M0','shape':[2,1],'data_offsets':[6,8]}}",
                hex("01 0c 06 07 00 0f 7e 7f")));
    assertThat(
            TensorFiles.withoutNotes(
                written(
                    "a.safetensors",
                    safetensors(ONE, SIX),
                    "b.safetensors",
                    NEAREST + " --codes --scale auto")))
        .isEqualTo(
            safetensors(
                "{'w_scale':{'dtype':'F32','shape':[],'data_offsets':[0,4]},'w':{'dtype':'U8','shape':[2,3],'data_offsets':[4,10]}}",
                hex("00000040 00 09 02 05 00 0e")));
  }

  @Test
  void textKeepsItsHeaderAndItsSpecials() throws IOException {
    assertThat(
            written(
                "a.csv",
                "\ufeffa;\"b, c\"\r\n0,3;-0\r\nnan;-inf\r\n".getBytes(UTF_8),
                "b.csv",
                "--scheme nearest --to e5m2"))
        .asString(UTF_8)
        .isEqualTo("a,\"b, c\"\n0.3125,-0\nnan,-inf\n");
    assertThat(written("a.txt", "1.2\n3.3\n".getBytes(UTF_8), "b.npy", NEAREST + " --codes"))
        .isEqualTo(npy("|u1", false, "2,", hex("02 05")));
    quantize("a.npy", npy("<f4", false, "2, 3", SIX), "b.npy.gz", NEAREST).ok();
    assertThat(written("c.gz", Files.readAllBytes(folder.resolve("b.npy.gz")), "d.tsv", NEAREST))
        .asString(UTF_8)
        .isEqualTo("0.5\t-1\t2\n6\t0\t-6\n");
  }

  static Stream<Arguments> badFiles() throws IOException {
    byte[] array = npy("<f4", false, "6,", SIX);
    byte[] archive = zip(ZipEntry.STORED, List.of(Map.entry("a.npy", array)));
    byte[] flipped = archive.clone();
    flipped[35 + array.length - 1] ^= 1;
    byte[] bzipped = archive.clone();
    // The method, in the member's header and in the directory.
    bzipped[8] = 12;
    bzipped[35 + array.length + 10] = 12;
    return Stream.of(
        Arguments.of(Arrays.copyOf(array, array.length - 1), "take 24 bytes, but 23 follow"),
        Arguments.of(Arrays.copyOf(array, 40), "cut short"),
        Arguments.of(npy("<f4", false, "5,", SIX), "take 20 bytes, but 24 follow"),
        Arguments.of(npy("<f4", false, "4294967296, 4294967296", SIX), "2^36 elements"),
        Arguments.of(npy("|O", false, "1,", SIX), "pickled"),
        Arguments.of(hex("8004 9500"), "pickled"),
        Arguments.of(zip(ZipEntry.STORED, List.of(Map.entry("model/data.pkl", SIX))), "pickled"),
        Arguments.of(npy("<V2", false, "12,", SIX), "bare bytes"),
        Arguments.of(npy("<c8", false, "3,", SIX), "only complex64"),
        Arguments.of(npy("<q4", false, "6,", SIX), "NumPy has no dtype '<q4'"),
        Arguments.of(npy("[('a', '|O')]", false, "3,", SIX), "pickled"),
        Arguments.of(ArrayUtils.addAll(array, array), "several arrays"),
        Arguments.of(bzipped, "member 'a.npy': it is compressed with bzip2"),
        Arguments.of(
            "{\n  \"metadata\": {\"total_size\": 24}, \"weight_map\": {}}".getBytes(UTF_8),
            "or its index, whose name ends in .index.json"),
        Arguments.of("GGUF\3\0\0\0".getBytes(UTF_8), "a GGUF file"),
        Arguments.of(npy("<i4", false, "6,", SIX), "nothing to round"),
        Arguments.of(npy(">f8", false, "1,", hex("7e37e43c8800759c")), "past fp32"),
        Arguments.of(Arrays.copyOf(archive, archive.length - 30), "cut short"),
        Arguments.of(flipped, "damaged"),
        Arguments.of(
            zip(
                ZipEntry.DEFLATED,
                List.of(Map.entry("a.npy", npy("<f4", false, "9999999999,", SIX)))),
            "member 'a.npy': its header claims"),
        Arguments.of(
            zip(ZipEntry.DEFLATED, List.of(Map.entry("xl/workbook.xml", SIX))),
            "only .npy members"),
        Arguments.of(safetensors(ONE, floats(1)), "24 bytes of data, but 4 follow"),
        Arguments.of(Arrays.copyOf(safetensors(ONE, SIX), 30), "past the end of the file"),
        Arguments.of(hex("ffffffffff000000 7b7d"), "the format's limit"),
        Arguments.of(safetensors(ONE.replace("2,3", "2,4"), SIX), "do not fill its 24 bytes"),
        Arguments.of(safetensors(ONE.replace("2,3", "-2,-3"), SIX), "claims the shape"),
        Arguments.of(safetensors(ONE.replace("0,24", "4,28"), SIX), "starts at byte 4"),
        Arguments.of(safetensors(ONE.replace("F32", "F33"), SIX), "dtype 'F33'"),
        Arguments.of(safetensors(ONE.replace("}}", "},'w':{}}"), SIX), "names 'w' twice"),
        Arguments.of(safetensors(ONE.replace("'shape'", "'form'"), SIX), "lacks"),
        Arguments.of(safetensors(ONE.replace("2,3", "2.5,3"), SIX), "not the JSON"),
        Arguments.of(safetensors(ONE + "x", SIX), "not the JSON"),
        Arguments.of(
            "version https://git-lfs\n".getBytes(UTF_8), "does not start as a .safetensors file"),
        Arguments.of(new byte[0], "does not start as"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("badFiles")
  void aBadFileGetsOneLineAndCostsNothing(byte[] content, String message) throws IOException {
    Path output = Files.writeString(folder.resolve("out.npz"), "mine");
    quantize("in.safetensors", content, "out.npz", "--to e4m3").refused(message);
    assertThat(output).hasContent("mine");
    assertThat(folder.toFile().list()).hasSize(2);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      value = {
        "b.npy # --to e4m3 # holds one tensor, and there are 2",
        "b.pt # --to e4m3 # end the name in",
        "b.npz.gz # --to e4m3 # end the name in",
        "a.safetensors # --to e4m3 # is an input too",
        "b.npz # --codes --scale 2 # the name that --codes gives a scale",
        "b.npy # --mx --codes # need their scales",
        "b.npz # --mx --scale 2 # drop --scale",
        "b.npz # --scale 0 # factor from",
        "b.npz # --scale-rule ocp # add --mx",
        "b.npz # --mx --saturate # always saturate",
        "b.npz # --from int8 # only floats are rounded",
        "b.npz # --to uint8 # signed integers of up to 16 bits",
        "b.npz # --to int17 # signed integers of up to 16 bits",
        "b.npz # --to e4m3,e5m2 # a list for --to is for a comparison",
        "b.npz # --synth # is for a comparison",
        "b.npz # --scale-per 0x4 # such as 1x32",
        "b.npz # --scale-per row --scale 2 # drop --scale-per",
        "b.npz # --to mxfp4 --scale-per row # drop --scale-per",
        "b.npz # --to nvfp4 --scale-per 1x32 # 1x16 or 16x16",
        "b.npz # --to nvfp4 --scale-rule ocp # ocp",
        "b.npz # --to nvfp4 --mx # drop --mx",
        "b.npy # --to nvfp4 --codes # need their scales",
        "b.npy # --scale-per row --codes # need their scales",
        "b.npz # --step -1 # counts from 0",
        "b.npz # --step 1 --scheme feedback # no file keeps",
        "b.npz # --step 1 --channels 4 # drop --channels",
        "b.npz # --step 9999999999 --simulator builtin # drop --simulator",
        "b.npz # --decode # does not say what",
        "b.npz # --decode --to e4m3 # drop --to",
        "b.npz # --entropy port # nothing would feed",
        "b.npz # --to fp32 # nothing to round"
      })
  void aBadRequestGetsOneLine(String output, String options, String message) throws IOException {
    quantize(
            "a.safetensors",
            safetensors(
                ONE.replace("}}", "},'w_scale':{'dtype':'I8','shape':[0],'data_offsets':[24,24]}}"),
                SIX),
            output,
            options)
        .refused(message);
    assertThat(folder.toFile().list()).hasSize(1);
  }
}
