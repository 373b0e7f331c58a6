package org.dithergen.data;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NumberFileTest {
  private static final double[][] TABLE = {{0.5, 0.25}, {-0.125, 1}, {0, 0.001}};
  private static final Range UNIT = new Range(-1, 1, "scale it");

  private final List<String> notes = new ArrayList<>();

  @TempDir private Path folder;

  private double[][] read(byte[] content, Range range) throws IOException {
    return NumberFile.matrix(
        Files.write(folder.resolve("data"), content), range, 1 << 20, notes::add);
  }

  private void refused(byte[] content, String... parts) {
    assertThatThrownBy(() -> read(content, UNIT))
        .isInstanceOf(InputException.class)
        .hasMessageStartingWith(folder.resolve("data").toString())
        .hasMessageContainingAll(parts);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.5,0.25\n-0.125,1\n0,0.001",
        "x,y\r\n0.5,0.25\r\n\r\n-0.125,1\r\n0,1e-3\r\n,\r\n",
        "Run 7, March\nx;y\n0,5;0,25\n-0,125;1\n0;1,0E-03\n",
        "Results 2024\n\n0.5, 0.25\n-0.125, 1\n0, 0.001\n",
        "# made by savetxt\n5.0e-01 2.5e-01\n-1.25e-01   1\n  0 .001\n",
        "x\ty\r0,5\t0,25\r−0,125\t+1\r0\t0,001\r",
        "sep=;\n\"x\";\"y\"\n\"0.5\";\"0.25\";\n-0.125;1;\n0;0.001;\n",
        "\"0,5\",\"0,25\"\n\"-0,125\",1\n0,\"0,001\"\n",
        "0,5 0,25\n-0,125 1\n0 0,001\n",
        "\"V1\" \"V2\"\n\"1\" 0.5 0.25\n\"2\" -0.125 1\n\"7\" 0 0.001\n",
        "\"V1\" \"V2\"\n\"a b\" 0.5 0.25\n\"c\" -0.125 1\n\"d\" 0 0.001\n",
        "V1\tV2\n1\t0.5\t0.25\n2\t-0.125\t1\n3\t0\t0.001\n",
        "V1;V2\na;0,5;0,25\nb;-0,125;1\nc;0;0,001\n",
        ",0,1\n# volts\n0,0.5,0.25\n1,-0.125,1\n2,0,0.001\n",
        "Two words\n0.5 0.25\n-0.125 1\n0 0.001\n",
        "Title\n\"0,5\",0.25\n\"-0,125\",1\n\"0,0\",0.001\n",
        ",0,1\n0,0.5,0.25\n1,-0.125,1\n2,0,0.001\n",
        "\"\",\"V1\",\"V2\"\n\"a\",0.5,0.25\n\"b\",-0.125,1\n\"c\",0,0.001\n"
      })
  void textReadsTheSameHoweverItWasSaved(String text) throws IOException {
    for (String charset : List.of("UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE")) {
      assertThat(read(("\ufeff" + text).getBytes(charset), UNIT)).as(charset).isDeepEqualTo(TABLE);
    }
    assertThat(read(text.getBytes(StandardCharsets.UTF_16LE), UNIT)).isDeepEqualTo(TABLE);
    assertThat(read(gzipped(text.getBytes(UTF_8)), UNIT)).isDeepEqualTo(TABLE);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0.1,0.2/0.3 | line 2, column 2 | equally long",
        "0.1,0.2/0.3,0.4,0.5 | line 2, column 3 | equally long",
        "0.1,0.2//,0.3 | line 3, column 1 | empty",
        "0.1,/0.2,0.3 | line 1, column 2 | empty",
        "NaN,NaN/0.1,0.2 | line 1, column 1 | NaN",
        "0.1,oops/0.1,0.2 | line 1, column 2 | oops",
        "O.1,O.9/0.5,0.5 | line 1 | mistyped",
        "x,y/l.O5,-O.9/0.5,0.5 | line 2 | mistyped",
        "O,1;O,9/0,5;0,5 | line 1 | mistyped",
        "–0.1/0.5 | line 1 | mistyped",
        "[0.1,~0.9/0.5,0.5 | line 1 | mistyped",
        "0.1x/0.2 | line 1, column 1 | 0.1x",
        "x,y/0.1,2 | line 2, column 2 | outside [-1, 1]",
        "0,5/0,25 | line 1, column 2 | if they mark decimals",
        "x,y | data | no numbers"
      })
  void mistakesAreLocated(String text, String place, String cause) {
    refused(text.replace('/', '\n').getBytes(UTF_8), place, cause);
  }

  @Test
  void aCommaThatMayGroupThousandsIsNotGuessed() throws IOException {
    assertThatThrownBy(() -> read("1,234\t5\n".getBytes(UTF_8), Range.ANY))
        .hasMessageContaining("decimals or thousands");
    assertThat(read("x\n0,5\n0,25\n".getBytes(UTF_8), UNIT))
        .isDeepEqualTo(new double[][] {{0.5}, {0.25}});
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "weight/0,3/-0,05/1,25 | [[0.3], [-0.05], [1.25]] | was read as a header",
        "weight in kg/2/1,25 | [[2.0], [1.25]] | was read as a header",
        "0,3/1,05 | [[0.3], [1.05]] |",
        "weight/0,3/1,25 | [[0.0, 3.0], [1.0, 25.0]] | if they mark decimals",
        "0,3/1,25 | [[0.0, 3.0], [1.0, 25.0]] | if they mark decimals",
        "a,b/0,3/1,05 | [[0.0, 3.0], [1.0, 5.0]] | was read as a header",
        "0,1,2/3,4,5 | [[0.0, 1.0, 2.0], [3.0, 4.0, 5.0]] | '0,1,2' was read as numbers; if it is the header that pandas",
        "0/0.5/1.0 | [[0.0], [0.5], [1.0]] | pandas",
        "0/0.5/1 | [[0.0], [0.5], [1.0]] |",
        "1.250;2.500 | [[1.25, 2.5]] |",
        "1.250;0.5/3,5;4 | [[1.25, 0.5], [3.5, 4.0]] |"
      })
  void whatCanBeReadInTwoWaysIsSettledByTheFileOrNamed(
      String text, String table, @Nullable String note) throws IOException {
    assertThat(Arrays.deepToString(read(text.replace('/', '\n').getBytes(UTF_8), Range.ANY)))
        .isEqualTo(table);
    assertThat(String.join("\n", notes))
        .matches(note == null ? "" : "(?s).*" + Pattern.quote(note) + ".*");
  }

  /** The mark that gives it away may come long after the first lines. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"1.250;2 | 3,5;4 | the point in 1.250", "1,250;2 | 3.5;4 | the comma in 1,250"})
  void aMarkThatMayPartThousandsBesideTheOtherMarkIsRefused(
      String first, String last, String message) {
    for (int between : List.of(0, 200)) {
      assertThatThrownBy(
              () ->
                  read((first + "\n" + "7;8\n".repeat(between) + last).getBytes(UTF_8), Range.ANY))
          .hasMessageContainingAll("line 1, column 1", message, "thousands");
    }
  }

  private static byte[] npy(
      String descr, boolean fortran, String shape, Consumer<ByteBuffer> data) {
    byte[] header =
        ("{'descr': '"
                + descr
                + "', 'fortran_order': "
                + (fortran ? "True" : "False")
                + ", 'shape': "
                + shape
                + ", }\n")
            .getBytes(UTF_8);
    ByteBuffer file = ByteBuffer.allocate(1 << 22).order(ByteOrder.LITTLE_ENDIAN);
    file.put(new byte[] {(byte) 0x93, 'N', 'U', 'M', 'P', 'Y', 1, 0})
        .putShort((short) header.length)
        .put(header);
    data.accept(file.order(descr.startsWith(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN));
    return Arrays.copyOf(file.array(), file.position());
  }

  private static byte[] gzipped(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  @Test
  void npyOfEveryTypeAndByteOrderReads() throws IOException {
    Map<String, Consumer<ByteBuffer>> minusThree =
        Map.of(
            "i1",
            b -> b.put((byte) -3),
            "i2",
            b -> b.putShort((short) -3),
            "i4",
            b -> b.putInt(-3),
            "i8",
            b -> b.putLong(-3),
            "f2",
            b -> b.putShort((short) 0xc200),
            "f4",
            b -> b.putFloat(-3),
            "f8",
            b -> b.putDouble(-3));
    for (String order : List.of("<", ">")) {
      for (Map.Entry<String, Consumer<ByteBuffer>> type : minusThree.entrySet()) {
        assertThat(read(npy(order + type.getKey(), false, "(1,)", type.getValue()), Range.ANY)[0])
            .containsExactly(-3);
      }
      for (int bytes : List.of(1, 2, 4, 8)) {
        assertThat(
                read(
                    npy(order + "u" + bytes, false, "(1, 1)", minusThree.get("i" + bytes)),
                    Range.ANY)[0])
            .containsExactly(Math.scalb(1.0, 8 * bytes) - 3);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void npyInEitherOrderReadsAcrossBlocks(boolean fortran) throws IOException {
    int rows = 100_000;
    byte[] file =
        npy(
            ">f8",
            fortran,
            "(" + rows + ", 3)",
            data ->
                IntStream.range(0, 3 * rows)
                    .forEach(i -> data.putDouble(fortran ? i % rows * 3 + i / rows : i)));
    assertThat(Stream.of(read(gzipped(file), Range.ANY)).flatMapToDouble(Arrays::stream).toArray())
        .isEqualTo(IntStream.range(0, 3 * rows).asDoubleStream().toArray());
  }

  @Test
  void idxBytesArePixelsUnlessTheRangeIsWider() throws IOException {
    byte[] file = {0, 0, 8, 3, 0, 0, 0, 2, 0, 0, 0, 1, 0, 0, 0, 2, 0, 51, (byte) 255, 102};
    assertThat(read(gzipped(file), UNIT)).isDeepEqualTo(new double[][] {{0, 0.2}, {1, 0.4}});
    assertThat(read(file, new Range(0, 255, "")))
        .isDeepEqualTo(new double[][] {{0, 51}, {255, 102}});
  }

  @Test
  void badBinaryFilesAreRefused() throws IOException {
    refused(npy("<f8", false, "(1000, 2)", data -> data.putDouble(0)), "claims 1000 x 2", "only 1");
    refused(npy("<f8", false, "(2000000000, 50000)", data -> {}), "may have 1048576 numbers");
    refused(npy("<f8", false, "(1, 99999999999999999999)", data -> {}), "claims the shape");
    refused(npy("|O", false, "(1,)", data -> {}), "not plain floats");
    refused(npy("<U1", false, "(1,)", data -> data.putInt('1')), "not plain floats");
    refused(
        npy("<f4", false, "(1, 2)", data -> data.putFloat(0).putFloat(Float.NaN)),
        "row 1, column 2",
        "NaN");
    refused(Arrays.copyOf(gzipped("0.5\n".repeat(500).getBytes(UTF_8)), 20), "cut short");
    refused(new byte[] {'P', 'K', 3, 4}, "workbook");
  }

  private List<Double> columnX(String text) throws IOException {
    try (NumberFile file =
        NumberFile.open(Files.writeString(folder.resolve("data"), text), UNIT, notes::add)) {
      file.select(List.of("x"));
      List<Double> values = new ArrayList<>();
      file.iterator().forEachRemaining(row -> values.add(row[0]));
      return values;
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,note\n0.5,\"one\ntwo\"\n0.25,three\n",
        "x,note\r\n0.5,\"a; b\r\n\r\n# c\r\n0.9,\"\"d\"\"\r\n\"\r\n0.25,\"\"\r\n",
        "\"long\nname\";x;b\n\"one,\ntwo\";0,5;\"3\n4\"\n\"\n\";0,25;c\n",
        "x\tnote\n0.5\t\"one\ntwo\"\n0.25\t\"three\nfour\"",
        "x,note\n0.5,5\" disk\n0.25,3\"\n",
        "x,note\n0.5,he said \"so\n0.25,and so\"\n",
        "x,note\n0.5,\"never closed\n0.25,\"nor this\n",
        "# a \"comment\nx,note\n0.5,a\n0.25,b\"\n"
      })
  void aQuotedCellMayHoldLineBreaksButAStrayQuoteHidesNoRow(String text) throws IOException {
    assertThat(columnX(text)).containsExactly(0.5, 0.25);
  }

  @Test
  void linesAreCountedThroughQuotedBreaks() {
    assertThatThrownBy(() -> columnX("x,note\n0.5,\"a\nb\"\n7,c\n"))
        .hasMessageContaining("line 4, column 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "I1,O2/0.5,0.5 | line 1: 'I1,O2' was read as a header",
        "p0.5,x.1/0.5,0.5 | line 1: 'p0.5,x.1' was read as a header",
        "sep=,/# fine/Run 7/0.5,0.5 | line 3: 'Run 7' was read as a title",
        "Run 7/March/a,b/0.5,0.5 | line 1: 'Run 7' and the 2 below it",
        ",0,1/0,0.5,0.5 | line 1: ',0,1' was read as a header"
      })
  void linesThatAreNotReadAsNumbersAreNamed(String text, String note) throws IOException {
    assertThat(read(text.replace('/', '\n').getBytes(UTF_8), UNIT))
        .isDeepEqualTo(new double[][] {{0.5, 0.5}});
    assertThat(notes).singleElement().asString().contains(note);
  }

  @Test
  void aHeaderThatNamesThePortsNeedsNoNote() throws IOException {
    assertThat(columnX("# ours\nid,x,note\na,0.5,\nb,0.25,c\n")).containsExactly(0.5, 0.25);
    assertThat(notes).isEmpty();
    columnX("Run 7\nid,x\n1,0.5\n");
    columnX("value\n0.5\n");
    assertThat(notes).hasSize(2).allMatch(note -> note.contains("line 1"));
  }

  private static byte[] bytes(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  @Test
  void aCommentAmongTheFirstLinesChangesNothing() throws IOException {
    assertThat(read(bytes("0,5\n# volts\n0,05\n"), UNIT))
        .isDeepEqualTo(new double[][] {{0.5}, {0.05}});
    refused(bytes("0.25,oops\n# volts\n0.5,0.5\n"), "line 1", "oops");
    Path named = Files.writeString(folder.resolve("named"), "y,x\n# volts\n0.25,0.75\n");
    try (NumberFile file = NumberFile.open(named, UNIT, notes::add)) {
      file.select(List.of("x", "y"));
      assertThat(file.iterator().next()).containsExactly(0.75, 0.25);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"x0.5", "q.5", "l27"})
  void aSlipInTheFirstCellOfAColumnIsNoHeader(String cell) {
    refused(bytes(cell + "\n0.5\n0.25\n"), "line 1", "mistyped");
  }

  @Test
  void anEmptyRowAmongTheNumbersIsNamed() throws IOException {
    assertThat(read(bytes("0.5,0.25\n,\n0.125,0.3\n,\n"), UNIT)).hasNumberOfRows(2);
    assertThat(notes).singleElement().asString().contains("above line 3", "empty cells");
    assertThat(read(bytes("0.5\r\n\r\n0.25\r\n"), UNIT)).hasNumberOfRows(2);
    assertThat(notes).hasSize(2);
  }
}
