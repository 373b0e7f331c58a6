package org.dithergen.sim;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.dithergen.Cleanup;
import org.dithergen.hdl.Port;

/** Steps Icarus Verilog through a small testbench that trades one line of hex a cycle. */
final class IcarusStepper implements Stepper {
  private static final int STUCK_SECONDS = 20;
  private static final String BENCH =
      """
      `timescale 1ns/1ps
      module %s;
        reg clk = 0, rst, dump, dumping = 0;
        integer replies;
      %s%s
        initial begin
          replies = $fopen("/dev/fd/3", "w");
          while ($fscanf(32'h8000_0000, "%%h %%h", rst, dump) == 2) begin
      %s
            if (dump && !dumping) begin
              $dumpfile("waveform.vcd");
              $dumpvars(0, dut);
            end
            if (dumping && !dump) $dumpoff;
            dumping = dump;
            #5;
      %s
            $fwrite(replies, "\\n");
            $fflush(replies);
            clk = 1;
            #5 clk = 0;
          end
          $finish;
        end
      endmodule
      """;

  private final Setup setup;
  private final Pins pins;
  private final Path folder;
  private final Child child;
  private final BufferedReader replies;
  private final ScheduledFuture<?> watching;
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(Child::daemon);

  /** Odd while a step waits for its reply. */
  private final AtomicLong progress = new AtomicLong();

  private long progressSeen;
  private volatile boolean stuck;

  IcarusStepper(Setup setup) throws IOException {
    this.setup = setup;
    pins = new Pins(setup.module().ports());
    folder = Cleanup.scratchFolder();
    try {
      Files.writeString(folder.resolve("bench.v"), bench());
      List<String> arguments =
          new ArrayList<>(List.of("-g2012", "-Irtl", "-o", "bench.vvp", "-s", setup.benchName()));
      arguments.add("bench.v");
      arguments.addAll(Setup.write(setup.verilog(), folder));
      Tool.IVERILOG.run(folder, arguments);
      // Replies move to descriptor 3, so that a $display in the design lands on stderr.
      child =
          new Child("Icarus", folder, List.of("/bin/sh", "-c", "exec vvp -n bench.vvp 3>&1 1>&2"));
    } catch (IOException | RuntimeException e) {
      Cleanup.delete(folder);
      throw e;
    }
    replies = new BufferedReader(new InputStreamReader(child.replies(), UTF_8));
    watching =
        watchdog.scheduleWithFixedDelay(
            this::watch, STUCK_SECONDS, STUCK_SECONDS, TimeUnit.SECONDS);
  }

  private String bench() {
    StringBuilder nets = new StringBuilder();
    StringBuilder reads = new StringBuilder();
    StringBuilder writes = new StringBuilder();
    for (int index = 0; index < pins.ports.size(); index++) {
      Port port = pins.ports.get(index);
      nets.append(port.isInput() ? "  reg [" : "  wire [").append(port.width() - 1);
      nets.append(":0] p").append(index).append(";\n");
      if (port.isInput()) {
        reads
            .append("if ($fscanf(32'h8000_0000, \"%h\", p")
            .append(index)
            .append(") != 1) $finish;\n");
      } else {
        writes.append("$fwrite(replies, \"%h \", p").append(index).append(");\n");
      }
    }
    return BENCH.formatted(setup.benchName(), nets, setup.instance(), reads, writes);
  }

  /** A loop with no delay in it keeps Icarus in one cycle for ever. */
  private void watch() {
    long now = progress.get();
    if (now == progressSeen && now % 2 == 1) {
      stuck = true;
      child.kill();
    }
    progressSeen = now;
  }

  @Override
  public String description() {
    return Tool.IVERILOG.version().replaceFirst(" version (\\S+).*", " $1");
  }

  @Override
  public int step(long[] values, boolean reset, boolean dump) {
    StringBuilder request = new StringBuilder(reset ? "1 " : "0 ").append(dump ? '1' : '0');
    for (int index = 0; index < pins.ports.size(); index++) {
      Port port = pins.ports.get(index);
      if (port.isInput()) {
        int offset = pins.offset(index);
        request.append(' ').append(Long.toHexString(values[offset + Pins.words(port) - 1]));
        for (int word = Pins.words(port) - 2; word >= 0; word--) {
          request.append(HexFormat.of().toHexDigits(values[offset + word]));
        }
      }
    }
    return parse(exchange(request.append('\n').toString()), values);
  }

  private String exchange(String request) {
    progress.incrementAndGet();
    try {
      child.requests().write(request.getBytes(UTF_8));
      child.requests().flush();
      String reply = replies.readLine();
      if (reply == null) {
        throw stuck
            ? Tool.VVP.failure(
                "never left one cycle; look for a loop with no delay in it. It ran", log())
            : child.died(null);
      }
      return reply;
    } catch (IOException e) {
      throw child.died(e);
    } finally {
      progress.incrementAndGet();
    }
  }

  private int parse(String reply, long[] values) {
    int start = 0;
    for (int index = 0; index < pins.ports.size(); index++) {
      Port port = pins.ports.get(index);
      if (!port.isInput()) {
        int end = reply.indexOf(' ', start);
        if (end < 0) {
          throw child.died(null);
        } else if (!reply.substring(start, end).chars().allMatch(HexFormat::isHexDigit)) {
          return index;
        }
        for (int word = 0; word < Pins.words(port); word++) {
          int to = end - 16 * word;
          values[pins.offset(index) + word] =
              HexFormat.fromHexDigitsToLong(reply, Math.max(start, to - 16), to);
        }
        start = end + 1;
      }
    }
    return ALL_KNOWN;
  }

  @Override
  public String log() {
    return child.log();
  }

  @Override
  public void close() {
    watching.cancel(false);
    watchdog.shutdown();
    child.close();
    try {
      Path dumped = folder.resolve("waveform.vcd");
      if (setup.waveform().isPresent() && Files.exists(dumped)) {
        try (OutputStream out = Files.newOutputStream(setup.waveform().get())) {
          Files.copy(dumped, out);
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      Cleanup.delete(folder);
    }
  }
}
