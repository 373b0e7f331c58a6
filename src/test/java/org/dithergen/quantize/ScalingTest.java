package org.dithergen.quantize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.testing.TensorFiles.contents;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.dithergen.testing.Python;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Factors, scales and codes against their definitions in NumPy, on shapes that no tile divides. */
@Slow
class ScalingTest {
  /** The longest has several chunks. */
  private static final String TENSORS =
      """
      import numpy as np
      random = np.random.default_rng(1)
      def heavy(*shape):
          return (random.standard_t(3, shape) * np.exp2(random.integers(-4, 4, shape[:-1] + (1,)))).astype('f4')
      holes = heavy(20, 48)
      holes[:16, 16:32] = holes[17] = 0
      holes[18, :16] *= 1e-9
      np.savez('in.npz', long=heavy(530, 141), stack=heavy(3, 21, 37), vector=heavy(45), holes=holes,
               column=heavy(35, 1), turned=heavy(19, 50).T, scalar=np.float32(-0.3))
      """;

  private static final String ORACLE =
      """
      import numpy as np
      def floats(e, m, top):
          sizes = [(c if c >> m == 0 else (1 << m | c % (1 << m)) << (c >> m) - 1) for c in range(top + 1)]
          return np.array(sizes) * 2.0 ** (2 - 2 ** (e - 1) - m)
      SIZES = dict(e2m1=floats(2, 1, 7), e3m2=floats(3, 2, 31), e4m3=floats(4, 3, 126),
                   int4=np.arange(8.), int8=np.arange(128.), mxint8=np.arange(128.) / 64)
      def nearest(sizes, x):
          low = np.clip(np.searchsorted(sizes, x, 'right') - 1, 0, len(sizes) - 2)
          twice = sizes[low] + sizes[low + 1]
          return low + ((2 * x > twice) | (2 * x == twice) & (low % 2 == 1))
      def greatest(x, tile):
          "For each value, and for each tile."
          if tile == 'tensor':
              return np.full(x.shape, abs(x).max()), abs(x).max()
          m = abs(x).reshape((1,) * (2 - x.ndim) + x.shape)
          high, wide = (1, m.shape[-1]) if tile == 'row' else map(int, tile.split('x'))
          each = np.zeros_like(m)
          for r in range(0, m.shape[-2], high):
              for c in range(0, m.shape[-1], wide):
                  part = np.s_[..., r:r + high, c:c + wide]
                  each[part] = m[part].max((-2, -1), keepdims=True)
          tiles = each[..., ::high, ::wide]
          return each.reshape(x.shape), tiles if x.ndim > 1 else tiles[0]
      def factor(top, largest):
          with np.errstate(divide='ignore'):
              exact = np.float32(largest) / top
          return np.where(top == 0, 1, np.exp2(np.floor(np.log2(exact))) if RULE == 'auto' else exact).astype('f4')
      def scale(top, sizes):
          "The code and its number."
          if not NVFP4:
              code = np.maximum(0, np.frexp(top)[1] - np.frexp(sizes[-1])[1] + 127) * (top > 0)
              return code, np.exp2(code - 127.)
          code = nearest(SIZES['e4m3'], top.astype('f8') / 6)
          return code, SIZES['e4m3'][code]
      def same(found, expected):
          assert found.shape == np.shape(expected) and (found == expected).all(), (name, found, expected)
      codes, values = np.load('codes.npz'), np.load('values.npz')
      sizes = SIZES[ELEMENT]
      for name, x in np.load('in.npz').items():
          y, unit = x, np.float64(1)
          if FACTORS:
              largest = np.float32(sizes[-1] * (448 if NVFP4 else 1))
              each, tiles = (factor(top, largest) for top in greatest(x, FACTORS))
              y, unit = np.clip(x * each, -largest, largest), (1 / each).astype('f8')
              same(codes[name + ('_scale_2' if SCALES else '_scale')], 1 / tiles)
          y = np.asarray(y, 'f8')
          if SCALES:
              each, tiles = (scale(top, sizes) for top in greatest(y, SCALES))
              same(codes[name + '_scale'], tiles[0])
              y, unit = y / np.where(each[1] == 0, np.inf, each[1]), unit * each[1]
          if 'int' in ELEMENT:
              code = np.clip(np.rint(y / sizes[1]), -len(sizes), len(sizes) - 1)
              number = code * sizes[1]
          else:
              size = nearest(sizes, abs(y))
              code, number = size + np.signbit(y) * (1 << (len(sizes) - 1).bit_length()), np.copysign(sizes[size], y)
          same(codes[name], code)
          same(values[name], (number * unit).astype('f4'))
      print(len(values.files))
      """;

  @TempDir private static Path folder;

  @BeforeAll
  static void makeTensors() throws IOException {
    Python.run(folder, TENSORS).ok();
  }

  @ParameterizedTest
  @CsvSource({
    "nvfp4, e2m1, amax, tensor, 1x16",
    "nvfp4 --scale-per 16x16, e2m1, amax, tensor, 16x16",
    "nvfp4 --scale-per row --lanes 4, e2m1, amax, row, 1x16",
    "nvfp4 --scale auto, e2m1, auto, tensor, 1x16",
    "mxfp4, e2m1, '', '', 1x32",
    "mxfp6, e3m2, '', '', 1x32",
    "mxfp8, e4m3, '', '', 1x32",
    "mxint8, mxint8, '', '', 1x32",
    "int8, int8, amax, tensor, ''",
    "int4 --scale-per 1x32, int4, amax, 1x32, ''",
    "int4 --scale-per row --scale auto, int4, auto, row, ''",
    "e4m3 --scale amax, e4m3, amax, tensor, ''",
    "e4m3 --scale-per 128x128 --lanes 3, e4m3, amax, 128x128, ''",
    "e2m1 --scale-per 5x1, e2m1, amax, 5x1, ''"
  })
  void codesAndValuesAreAsDefinedAndDecodingJoinsThem(
      String format, String element, String rule, String factors, String scales)
      throws IOException {
    Path codes = folder.resolve("codes.npz");
    Path values = folder.resolve("values.npz");
    String command = "quantize --scheme nearest-even --to " + format;
    Run.dithergen(command, folder.resolve("in.npz"), "--codes -o", codes).ok();
    Run.dithergen(command, folder.resolve("in.npz"), "-o", values).ok();
    String constants =
        "ELEMENT, RULE, FACTORS, SCALES, NVFP4 = '%s', '%s', '%s', '%s', %s%n"
            .formatted(element, rule, factors, scales, format.startsWith("nvfp4") ? 1 : 0);
    assertThat(Python.run(folder, constants + ORACLE).ok()).isEqualTo("7\n");

    // In this kind of file, codes of four bits are packed.
    for (Path stored : List.of(codes, folder.resolve("codes.safetensors"))) {
      Run.dithergen(command, folder.resolve("in.npz"), "--codes -o", stored).ok();
      Run.dithergen("quantize --decode", stored, "-o", folder.resolve("decoded.npz")).ok();
      assertThat(contents(folder.resolve("decoded.npz"))).isEqualTo(contents(values));
    }
  }
}
