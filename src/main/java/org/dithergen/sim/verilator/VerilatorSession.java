package org.dithergen.sim.verilator;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Check;
import org.dithergen.hdl.Port;
import org.dithergen.sim.ToolException;
import org.dithergen.sim.driver.Episode;
import org.dithergen.sim.driver.Outcome;
import org.dithergen.sim.driver.Pins;
import org.dithergen.sim.driver.PortRows;
import org.dithergen.sim.driver.Session;
import org.dithergen.sim.driver.Setup;
import org.dithergen.sim.driver.SimulatorProcess;
import org.dithergen.sim.driver.Wiring;
import org.dithergen.support.Futures;
import org.dithergen.tools.Tool;
import org.jspecify.annotations.Nullable;

/**
 * Talks to sim/driver.cpp, which describes the protocol. Requests go out on a thread of their own,
 * so neither side can block the other however large a batch is.
 */
public final class VerilatorSession implements Session {
  private static final long RESET = 1;
  private static final long CYCLES = 2;
  private static final long EPISODE = 3;
  private static final long WATCHED_RESET = 4;
  private static final long PULSES = 5;
  private static final long NO_PORT = -1;

  private final Setup setup;
  private final List<Port> ports;
  private final Wiring wiring;
  private final SimulatorProcess child;
  private final ExecutorService writer = Executors.newSingleThreadExecutor(Futures::daemon);
  private int uncollected;
  private boolean poweredUp;
  private boolean failed;

  public VerilatorSession(Setup setup) throws IOException {
    this.setup = setup;
    ports = setup.module().ports();
    wiring = new Wiring(setup.module());
    List<String> command =
        List.of(
            Verilation.executable(setup).toString(),
            setup.waveform().map(Path::toString).orElse(""),
            setup.coverage().map(Path::toString).orElse(""));
    child = new SimulatorProcess("Verilator", setup.home(), command);
    LongStream.Builder hello = LongStream.builder();
    hello.add(setup.seed()).add(setup.firstDumped()).add(setup.lastDumped());
    hello.add(setup.cycleTimeout().toMillis());
    describe(wiring.inputs, hello);
    describe(wiring.outputs, hello);
    send(hello.build().toArray());
  }

  private void describe(List<Channel> channels, LongStream.Builder out) {
    out.add(channels.size());
    for (Channel channel : channels) {
      out.add(ports.indexOf(channel.valid()));
      out.add(channel.ready().isPresent() ? ports.indexOf(channel.ready().get()) : NO_PORT);
      out.add(channel.burst());
      list(channel.data(), out);
    }
  }

  private void list(Collection<Port> some, LongStream.Builder out) {
    out.add(some.size());
    some.forEach(port -> out.add(ports.indexOf(port)));
  }

  @Override
  public String description() {
    return Tool.VERILATOR.version().replaceFirst("^(Verilator \\S+).*", "$1");
  }

  @Override
  public void reset() {
    send(RESET);
    if (!poweredUp) {
      poweredUp = true;
      byte[] reports = new byte[Math.toIntExact(receive(1)[0])];
      receive(reports, reports.length);
      for (DriverReport report : DriverReport.in(new String(reports, UTF_8))) {
        if (report.kind() != DriverReport.Kind.CHECK || report.check().countsAtPowerUp(setup)) {
          report.raise(setup, log());
        }
      }
    }
  }

  @Override
  public InReset watchedReset() {
    send(WATCHED_RESET);
    long[] seen = receive(1 + wiring.handshakesOut.size());
    return new InReset(
        seen[0],
        IntStream.range(1, seen.length)
            .filter(i -> seen[i] != 0)
            .mapToObj(i -> wiring.handshakesOut.get(i - 1))
            .toList());
  }

  @Override
  public void pulseReset(long cycles) {
    send(PULSES, cycles);
  }

  @Override
  public void run(PortRows inputs, PortRows outputs, ObjIntConsumer<Port> onUnknown) {
    send(CYCLES, inputs.count);
    send(inputs.bytes, inputs.length());
    receive(outputs.bytes, outputs.length());
    // The closing word shows that the batch ran, even for a design with no outputs.
    receive(1);
  }

  @Override
  public void submit(Episode episode) {
    Episode.Stalls stalls = episode.stalls();
    LongStream.Builder head = LongStream.builder().add(EPISODE);
    for (Episode.Rhythm side : List.of(stalls.source(), stalls.sink())) {
      head.add(side.runBits()).add(side.pauseBits());
    }
    head.add(stalls.readyAwaitsValid() ? 1 : 0);
    head.add(episode.quietLimit());
    head.add(episode.linger()).add(episode.cutAfter()).add(episode.endless() ? 1 : 0);
    list(wiring.loose.stream().filter(port -> !episode.held().containsKey(port)).toList(), head);
    list(episode.held().keySet(), head);
    episode
        .held()
        .forEach(
            (port, value) -> {
              long[] words = new long[Pins.words(port)];
              Pins.write(port, value, words, 0);
              Arrays.stream(words).forEach(head);
            });
    episode.expected().forEach(head::add);
    send(head.build().toArray());
    for (Episode.Beats beats : episode.inputs()) {
      send(beats.count());
      sendFirst(beats.count() * beats.wordsPerBeat(), beats.words());
    }
    uncollected++;
  }

  @Override
  public Outcome collect() {
    long[] head = receive(3);
    List<Outcome.Log> accepted = wiring.inputs.stream().map(channel -> receiveLog(0)).toList();
    List<Outcome.Log> outputs =
        wiring.outputs.stream().map(c -> receiveLog(new Pins(c.data()).totalWords)).toList();
    uncollected--;
    Outcome.Ending ending = List.of(Outcome.Ending.values()).get((int) head[0]);
    return new Outcome(ending, (int) head[1], head[2], accepted, outputs);
  }

  private Outcome.Log receiveLog(int dataWords) {
    return new Outcome.Log(receive(Math.toIntExact(receive(1)[0])), dataWords);
  }

  private void send(long... words) {
    sendFirst(words.length, words);
  }

  private void sendFirst(int count, long[] words) {
    ByteBuffer bytes = ByteBuffer.allocate(Long.BYTES * count);
    bytes.order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().put(words, 0, count);
    send(bytes.array(), bytes.capacity());
  }

  private void send(byte[] bytes, int length) {
    writer.execute(
        () -> {
          try {
            child.requests().write(bytes, 0, length);
            child.requests().flush();
          } catch (IOException simulatorGone) {
            // The reader reports it, with the simulator's own words.
            child.kill();
          }
        });
  }

  private long[] receive(int count) {
    byte[] bytes = new byte[Long.BYTES * count];
    receive(bytes, bytes.length);
    long[] words = new long[count];
    ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asLongBuffer().get(words);
    return words;
  }

  private void receive(byte[] bytes, int length) {
    try {
      if (child.replies().readNBytes(bytes, 0, length) < length) {
        throw died(null);
      }
    } catch (IOException e) {
      throw died(e);
    }
  }

  private ToolException died(@Nullable IOException cause) {
    ToolException unexplained = child.died(cause);
    raiseReports();
    return unexplained;
  }

  private void raiseReports() {
    failed = true;
    DriverReport.in(child.log()).forEach(report -> report.raise(setup, log()));
  }

  @Override
  public Set<Check> covered() {
    return child.covered();
  }

  @Override
  public String log() {
    return DriverReport.FORM.matcher(child.log()).replaceAll("");
  }

  @Override
  public void close() {
    if (uncollected > 0) {
      child.kill();
    }
    CompletableFuture.runAsync(child::close, writer).join();
    writer.shutdown();
    if (!failed && uncollected == 0) {
      raiseReports();
    }
  }
}
