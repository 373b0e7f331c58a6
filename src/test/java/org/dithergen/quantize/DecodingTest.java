package org.dithergen.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.testing.TensorFiles.contents;
import static org.dithergen.testing.TensorFiles.floats;
import static org.dithergen.testing.TensorFiles.gaussian;
import static org.dithergen.testing.TensorFiles.hex;
import static org.dithergen.testing.TensorFiles.safetensors;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.dithergen.testing.Run;
import org.dithergen.testing.TensorFiles.Vector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Files of codes, as they were stored and as they may have been damaged. */
class DecodingTest {
  /** A note of format version 1. */
  private static final String NOTE =
      "{'formatVersion':1,'type':'bf16','format':'nvfp4','scalePer':'1x16','factorPer':'tensor','hardware':''}";

  /** The elements 0.5, -6, 1.5 and 0, a scale of 3, and 1/4 for the factor. */
  private static final String TENSORS =
      "'w_scale_2':{'dtype':'F32','shape':[],'data_offsets':[0,4]},'w':{'dtype':'F4','shape':[4],'data_offsets':[4,6]},'w_scale':{'dtype':'F8_E4M3','shape':[1],'data_offsets':[6,7]}";

  @TempDir private Path folder;

  private Run decode(String note, String tensors) throws IOException {
    byte[] file =
        safetensors(
            "{'__metadata__':{'dithergen:w':'%s'},%s}".formatted(note.replace("'", "\\'"), tensors),
            hex("0000803e f103 44"));
    return Run.dithergen(
        "quantize --decode",
        Files.write(folder.resolve("in.safetensors"), file),
        "-o",
        folder.resolve("out.safetensors"));
  }

  @Test
  void aStoredFileGivesItsValuesInTheirOldType() throws IOException {
    decode(NOTE, TENSORS).ok();
    assertThat(folder.resolve("out.safetensors"))
        .hasBinaryContent(safetensors(new Vector("w", "BF16", 4, hex("c03e 90c0 903f 0000"))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '#',
      quoteCharacter = '`',
      value = {
        "Version':1 # Version':2 # use a newer one",
        "nvfp4 # fp5 # is damaged",
        "1x16 # 0x16 # is damaged",
        "'scalePer' # 'other' # is damaged",
        "'bf16' # 'int8' # is damaged",
        "'hardware':''} # 'hardware # is damaged",
        "1x16 # 1x2 # has not the type or the shape",
        "w_scale_2 # other # 'w_scale_2' is missing",
        "'F32' # 'I32' # has not the type or the shape"
      })
  void aDamagedFileGetsOneLine(String part, String damage, String message) throws IOException {
    decode(NOTE.replace(part, damage), TENSORS.replace(part, damage)).refused(message);
    assertThat(folder.toFile().list()).hasSize(1);
  }

  /** The inverse of 3 is no float. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--to e4m3 --scale 3",
        "--to e5m2",
        "--to ieee-e5m6 --scale auto",
        "--mx --to e3m2",
        "--to int16 --scale-per 1x5",
        "--to nvfp4"
      })
  void decodingGivesWhatRoundingWouldHave(String options) throws IOException {
    float[] values = gaussian(256);
    values[3] = Float.NaN;
    values[77] = Float.NEGATIVE_INFINITY;
    Path input =
        Files.write(
            folder.resolve("in"),
            safetensors(
                new Vector("w", "F32", 256, floats(values)),
                new Vector("h", "F16", 4, hex("013c 02bc 0100 5640")),
                new Vector("i", "I8", 1, hex("07"))));
    Run.dithergen("quantize", input, options, "-o", folder.resolve("values.safetensors")).ok();
    Run.dithergen("quantize --codes", input, options, "-o", folder.resolve("codes.safetensors"))
        .ok();
    Run.dithergen(
            "quantize --decode",
            folder.resolve("codes.safetensors"),
            "-o",
            folder.resolve("decoded.safetensors"))
        .ok();
    assertThat(contents(folder.resolve("decoded.safetensors")))
        .isEqualTo(contents(folder.resolve("values.safetensors")))
        .isNotEqualTo(contents(input));
  }
}
