package org.dithergen.bench;

import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.dithergen.support.Scratch;
import org.dithergen.testing.Designs;
import org.dithergen.testing.Run;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/**
 * The tables of quantize: what the scale rules do to Gaussian values, its speed beside NumPy with
 * ml_dtypes, and its memory.
 */
public final class Tensors {
  private static final int ROUNDS = 5;

  private static final String MAKE =
      """
      import json, ml_dtypes, numpy as np
      x = np.random.default_rng(1).standard_normal((1 << 16, 4096), dtype=np.float32)
      np.save('in.npy', x)
      np.save('tenth.npy', x[:len(x) // 10])
      for count in 1000, 100000:
          header = json.dumps({f'layers.{i}.weight': dict(dtype='F32', shape=[4, 16], data_offsets=[256 * i, 256 * i + 256])
                               for i in range(count)}).encode()
          with open(f'{count}.safetensors', 'wb') as file:
              file.write(len(header).to_bytes(8, 'little') + header + x.ravel()[:64 * count].tobytes())
      """;

  private static final String PEER =
      "import ml_dtypes, numpy as np; np.save('out.npy', np.load('in.npy').astype(ml_dtypes.float8_e4m3fn).view(np.uint8))";

  private Tensors() {}

  public static void main(String[] arguments) throws Exception {
    try (Scratch scratch = new Scratch()) {
      Run.in(scratch.folder(), "python3 -c", Run.word(MAKE)).ok();
      System.out.println(clipping(scratch.folder()).markdown());
      System.out.println(speed(scratch.folder()).markdown());
      System.out.print(memory(scratch.folder()).markdown());
    }
  }

  private static Table clipping(Path folder) throws IOException {
    Table table =
        new Table()
            .row(
                "format",
                "scheme",
                "the standard's rule: clipped (%)",
                "gain",
                "SNR (dB)",
                "`no-clip`: gain",
                "SNR (dB)");
    String rows =
        Run.of(
                Timing.dithergen(
                    folder,
                    "quantize tenth.npy --json --to mxfp4,nvfp4,mxfp6-e2m3,mxfp8,mxint8 --scheme nearest-even,stochastic --scale-rule ocp,nearest,no-clip"))
            .ok();
    Map<List<String>, List<String>> cells = new LinkedHashMap<>();
    for (JsonElement each : JsonParser.parseString(rows).getAsJsonObject().getAsJsonArray("rows")) {
      JsonObject row = each.getAsJsonObject();
      List<String> own =
          cells.computeIfAbsent(
              List.of(row.get("to").getAsString(), row.get("scheme").getAsString()),
              ArrayList::new);
      List<String> figures =
          List.of(
              "%.4f".formatted(row.get("gain").getAsDouble()),
              "%.1f".formatted(row.get("snrDb").getAsDouble()));
      if (row.get("scale").getAsString().endsWith("no-clip")) {
        own.addAll(figures);
      } else {
        own.add(2, Spelling.number(100 * row.get("overflowed").getAsDouble(), 2));
        own.addAll(3, figures);
      }
    }
    cells.values().forEach(table::row);
    return table;
  }

  /**
   * Each round runs every command twice, to a new file, and times the second run. A virtual machine
   * is slow to give out memory that has not just been used, which would cost NumPy most.
   */
  private static Table speed(Path folder) throws Exception {
    Map<String, Callable<?>> commands = new LinkedHashMap<>();
    commands.put("NumPy with ml_dtypes", () -> Run.in(folder, "python3 -c", Run.word(PEER)).ok());
    Designs.expand(
            "--codes --to e4m3 --scheme {nearest-even,nearest-even -j 1,stochastic,systematic,dither}",
            "--codes --to {nvfp4,mxfp4,int8} --scheme {nearest-even,stochastic}",
            "--to e4m3 --scheme nearest-even")
        .forEach(
            options ->
                commands.put(
                    "`" + options + "`",
                    () ->
                        Run.of(
                                Timing.dithergen(
                                    folder, "quantize in.npy -o out.safetensors " + options))
                            .ok()));
    Map<String, double[]> times = new LinkedHashMap<>();
    for (int round = 0; round < 2 * ROUNDS * commands.size(); round++) {
      String name = List.copyOf(commands.keySet()).get(round / 2 % commands.size());
      Files.deleteIfExists(folder.resolve("out.npy"));
      Files.deleteIfExists(folder.resolve("out.safetensors"));
      times.computeIfAbsent(name, unused -> new double[ROUNDS])[round / 2 / commands.size()] =
          Timing.seconds(commands.get(name));
    }
    double peer = StatUtils.percentile(times.values().iterator().next(), 50);
    Table table = new Table().row("command", "seconds", "speed / NumPy's");
    times.forEach(
        (name, own) -> {
          double median = StatUtils.percentile(own, 50);
          table.row(name, Spelling.number(median, 2), Spelling.number(peer / median, 2));
        });
    return table;
  }

  private static Table memory(Path folder) throws Exception {
    Table table = new Table().row("input", "`--to e4m3` (MB)", "`--to nvfp4 --codes` (MB)");
    for (String line :
        List.of(
            "tenth.npy: 27 million values",
            "in.npy: 268 million values",
            "1000.safetensors: 1000 small tensors",
            "100000.safetensors: 100,000 small tensors")) {
      List<String> cells = new ArrayList<>(List.of(StringUtils.substringAfter(line, ": ")));
      for (String options : List.of("e4m3", "nvfp4 --codes")) {
        cells.add(
            Spelling.number(
                Timing.peakMegabytes(
                    Timing.dithergen(
                        folder,
                        "quantize -o out.safetensors %s --to %s"
                            .formatted(StringUtils.substringBefore(line, ":"), options))),
                3));
      }
      table.row(cells);
    }
    return table;
  }
}
