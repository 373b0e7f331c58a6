package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;
import static org.dithergen.hdl.Signal.mux;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Sender;
import org.dithergen.hdl.Signal;
import org.dithergen.ip.IpCore;
import org.dithergen.testing.Ledger;
import org.dithergen.testing.Nightly;
import org.dithergen.testing.Packages;
import org.dithergen.testing.Run;
import org.dithergen.testing.Slow;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Each part is proved, for all time, to lose, repeat and reorder nothing, and to keep the
 * handshake.
 */
@Slow
class StreamProofsTest {
  private static final int WIDTH = 2;

  /** A module under construction, with the prover's choice of the beat to follow. */
  private static final class Bench {
    final ModuleBuilder m = new ModuleBuilder("part");
    final Signal pick = m.input("pick", 1);

    DataStream input(String name, String... fields) {
      Receiver in = m.receiver(name);
      Stream.of(fields).forEach(field -> in.data(field, WIDTH));
      return in.stream();
    }

    void output(String name, DataStream stream, String... fields) {
      Sender out = m.sender(name).valid(stream.valid());
      stream.ready(out.ready());
      Stream.of(fields).forEach(field -> out.data(name + "_" + field, stream.data(field)));
    }

    Signal follow(
        int capacity, Signal comes, Signal given, DataStream out, Signal mine, String field) {
      return Ledger.watch(
              m,
              pick,
              capacity,
              comes,
              given,
              out.valid().and(mine),
              out.fire().and(mine),
              out.data(field))
          .owed();
    }

    Signal follow(int capacity, DataStream in, String field, DataStream out) {
      return follow(
          capacity, Ledger.firstOffer(m, in), in.data(field), out, m.constant(1, 1), field);
    }

    /** Which of so many the coming event is. */
    Signal turn(int count, Signal event) {
      return m.feedback(
          "turn", 3, now -> mux(event, mux(now.eq(count - 1), now.constant(0), now.add(1)), now));
    }
  }

  private static Module oneWay(int capacity, int latency, UnaryOperator<DataStream> part) {
    Bench bench = new Bench();
    DataStream in = bench.input("in", "x");
    DataStream out = part.apply(in);
    bench.output("out", out, "x");
    Ledger.shownWithin(bench.m, latency, bench.follow(capacity + 1, in, "x", out), out.valid());
    return bench.m.build();
  }

  private static Module fork() {
    Bench bench = new Bench();
    DataStream in = bench.input("in", "x");
    List<DataStream> ways = in.fork("f", 3);
    for (DataStream way : ways) {
      bench.output("out" + ways.indexOf(way), way, "x");
      Ledger.shownWithin(bench.m, 0, bench.follow(1, in, "x", way), way.valid());
    }
    return bench.m.build();
  }

  private static Module join() {
    Bench bench = new Bench();
    DataStream a = bench.input("a", "x");
    DataStream b = bench.input("b", "y");
    DataStream out = DataStream.join("j", a, b);
    bench.output("out", out, "x", "y");
    Ledger.shownWithin(
        bench.m, 0, bench.follow(1, a, "x", out).and(bench.follow(1, b, "y", out)), out.valid());
    return bench.m.build();
  }

  private static Module merge() {
    Bench bench = new Bench();
    List<DataStream> inputs =
        IntStream.range(0, 3)
            .mapToObj(
                way ->
                    bench
                        .input("in" + way, "x" + way)
                        .rename("x" + way, "x")
                        .with("source", bench.m.constant(2, way)))
            .toList();
    DataStream out = DataStream.merge("t", inputs.get(0), inputs.get(1), inputs.get(2));
    bench.output("out", out, "x", "source");
    for (DataStream in : inputs) {
      Signal mine = out.data("source").eq(inputs.indexOf(in));
      Signal owed = bench.follow(1, Ledger.firstOffer(bench.m, in), in.data("x"), out, mine, "x");
      Ledger.shownWithin(bench.m, 0, owed, out.valid());
      Signal passed =
          bench.m.feedback(
              "passed",
              2,
              now -> mux(out.fire().and(owed), mux(mine, now.constant(0), now.add(1)), now));
      bench.m.assertThat(passed.le(2), "no other stream goes first twice");
    }
    return bench.m.build();
  }

  private static Module pack() {
    Bench bench = new Bench();
    DataStream in = bench.input("in", "x");
    DataStream out = in.pack("p", 3);
    bench.output("out", out, "x0", "x1", "x2");
    Signal turn = bench.turn(3, in.fire());
    List<Signal> owed =
        IntStream.range(0, 3)
            .mapToObj(
                lane ->
                    bench.follow(
                        2,
                        in.fire().and(turn.eq(lane)),
                        in.data("x"),
                        out,
                        bench.m.constant(1, 1),
                        "x" + lane))
            .toList();
    Ledger.shownWithin(bench.m, 1, owed.get(2), out.valid());
    return bench.m.build();
  }

  private static Module unpack() {
    Bench bench = new Bench();
    DataStream in = bench.input("in", "x0", "x1", "x2");
    DataStream out = in.unpack("u", 3);
    bench.output("out", out, "x");
    Signal turn = bench.turn(3, out.fire());
    List<Signal> owed =
        IntStream.range(0, 3)
            .mapToObj(
                lane ->
                    bench.follow(
                        2,
                        Ledger.firstOffer(bench.m, in),
                        in.data("x" + lane),
                        out,
                        turn.eq(lane),
                        "x"))
            .toList();
    Ledger.shownWithin(bench.m, 1, owed.get(2), out.valid());
    return bench.m.build();
  }

  static Stream<Arguments> parts() {
    return Stream.of(
        Arguments.of(
            "stage",
            oneWay(1, 1, in -> in.stage("s")),
            "stage",
            "if .enable. out_data",
            "out_data"),
        Arguments.of(
            "skid",
            oneWay(1, 0, in -> in.skid("s")),
            "skid",
            "caught <= offered",
            "caught <= in_valid"),
        Arguments.of(
            "fifo in registers",
            oneWay(3, 1, in -> in.fifo("q", 3)),
            "fifo3",
            "word2 <= word1",
            "word2 <= in_data"),
        Arguments.of(
            "fifo in a RAM",
            oneWay(5, 2, in -> in.fifo("q", 5)),
            "fifo5",
            "next_write_address != ring_read_address",
            "1'b1"),
        Arguments.of("fork", fork(), "fork3", "in_valid && !sent1", "in_valid"),
        Arguments.of("join", join(), "", "b_ready = j_fire", "b_ready = j_ready"),
        Arguments.of("merge", merge(), "merge3", "turn <= following", "turn <= chosen"),
        Arguments.of("pack", pack(), "pack3", "!full .. out_ready", "1'b1"),
        Arguments.of("unpack", unpack(), "unpack3", "left <= 2'd3", "left <= 2'd2"));
  }

  static Stream<Arguments> firstParts() {
    return parts().limit(2);
  }

  @Nightly
  @ParameterizedTest(name = "{0}")
  @MethodSource("parts")
  void everyPartIsProved(String part, Module module) {
    isProved(part, module);
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("firstParts")
  void isProved(String part, Module module) {
    assertThat(IpCore.of(module).prove().lines().skip(1))
        .hasSizeGreaterThanOrEqualTo(5)
        .allMatch(line -> line.startsWith("proved (inductive)"));
  }

  @Nightly
  @ParameterizedTest(name = "{0}")
  @MethodSource("parts")
  void itsMutantIsRefuted(
      String part, Module module, String inner, String before, String after, @TempDir Path folder)
      throws IOException {
    IpCore.of(module).write(folder);
    Packages.edit(
        folder.resolve("rtl/part" + (inner.isEmpty() ? "" : "_" + inner) + ".v"), before, after);
    Run run =
        Run.dithergen("prove --timeout 2 --rtl", folder, "--waveform", folder.resolve("fault.vcd"));
    assertThat(run.out()).as(run.err()).containsPattern("REFUTED.*assertion at");
  }
}
