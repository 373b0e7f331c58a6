package org.dithergen.testing;

import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.dithergen.hdl.DataStream;
import org.dithergen.hdl.Memory;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.OutsideVerilog;
import org.dithergen.hdl.Receiver;
import org.dithergen.hdl.Shape;
import org.dithergen.hdl.Signal;
import org.dithergen.ip.IpCore;
import org.dithergen.sim.Beat;
import org.dithergen.sim.Transactions;

/** Modules such as users write, each with what is expected of it. */
public final class OwnModules {
  private OwnModules() {}

  /**
   * Two streams in and two out, a plain input and a plain output, a RAM in its FIFO, a port of over
   * 64 bits, and checks. It adds a and b and an offset, and sends on the sum and a copy of b.
   */
  public static Module mixer() {
    ModuleBuilder m =
        new ModuleBuilder("mixer").describe("Adds \"a\" and <b>b</b> @ 100%: [x](y)\nSecond line.");
    Receiver a = m.receiver("a");
    Signal x = a.data("x", Shape.signed(5));
    a.data("a_last", 1);
    Receiver b = m.receiver("b");
    b.data("y", 70);
    Signal offset = m.input("offset", Shape.signed(5));
    List<DataStream> both = DataStream.join("pair", a.stream(), b.stream()).fork("ways", 2);
    DataStream sums = both.get(0);
    m.sender("sums")
        .connect(
            sums.with("sum", sums.data("x").add(offset).add(sums.data("y").low(5).asSigned()))
                .rename("a_last", "last")
                .only("sum", "last")
                .fifo("waiting", 8));
    m.sender("copies").connect(both.get(1).only("y").rename("y", "copy"));
    Signal count = m.output("count", m.feedback("pairs", 8, now -> now.add(a.fire().extend(8))));
    m.assume(a.valid().not().or(x.ne(-16)), "x is not -16");
    m.assertThat(a.fire().eq(b.fire()), "a and b move together");
    m.cover(count.eq(3), "three pairs");
    return m.build();
  }

  /** The mixer with 40 pairs. */
  public static IpCore mixerCore() {
    Transactions all = new Transactions();
    for (int i = 0; i < 40; i++) {
      int x = i * 7 % 31 - 15;
      BigInteger y = BigInteger.valueOf(i + 1).shiftLeft(63).add(BigInteger.valueOf(i % 13));
      all.send("a", Beat.of("x", x).and("a_last", i % 4 / 3)).send("b", Beat.of("y", y));
      all.expect(
              "sums",
              Beat.of("sum", Math.floorMod(x + i % 13 - 2 + 16, 32) - 16).and("last", i % 4 / 3))
          .expect("copies", Beat.of("copy", y));
    }
    return IpCore.of(mixer())
        .transactions(all)
        .hold("offset", BigInteger.valueOf(-2))
        .endsAt("count", BigInteger.valueOf(40))
        .patience(200);
  }

  /** No stream: a RAM with plain ports, whose model knows a word only once it is written. */
  public static IpCore storeCore() {
    ModuleBuilder m = new ModuleBuilder("store");
    Memory ram = m.ram("words", Shape.unsigned(6), 8);
    Signal address = m.input("address", 3);
    ram.write(m.input("write", 1), address, m.input("word", 6));
    m.output("old", ram.read("old", m.constant(1, 1), address));
    Map<Long, Long> words = new HashMap<>();
    Deque<Beat> read = new ArrayDeque<>(List.of(Beat.empty()));
    return IpCore.of(m.build())
        .model(
            LongStream.range(0, 60)
                .mapToObj(i -> Beat.of("address", i * 5 % 8).and("write", i % 3 / 2).and("word", i))
                .toList(),
            in -> {
              Long old =
                  in.get("write") == 1
                      ? words.put(in.get("address"), in.get("word"))
                      : words.get(in.get("address"));
              read.add(old == null ? Beat.empty() : Beat.of("old", old));
              return read.remove();
            });
  }

  /** A hand-written table that includes a file and reads another, both under the given folder. */
  public static IpCore lookupCore(String files) {
    Module table =
        new OutsideVerilog(
                "table4",
"""
`timescale 1ns / 1ps
`include "@/sizes.vh"
module table4 #(parameter FILE = "@/words.hex") (input wire [1:0] at, output wire [`WORD-1:0] word);
  reg [`WORD-1:0] words [0:3];  // not "missing.hex"
  initial $readmemh(FILE, words);
  assign word = words[at];
endmodule
"""
                    .replace("@", files))
            .input("at", Shape.unsigned(2))
            .output("word", Shape.unsigned(8))
            .build();
    ModuleBuilder m = new ModuleBuilder("lookup");
    Receiver in = m.receiver("in");
    Signal word = m.instance("words", table).connect("at", in.data("index", 2)).output("word");
    DataStream found = in.stream().only().with("value", word).stage("found");
    m.sender("out").connect(found);
    m.assertThat(
        found.valid().not().or(found.data("value").low(4).eq(found.data("value").high(4))),
        "both digits are equal");
    return IpCore.of(m.build())
        .model(
            LongStream.range(0, 16).mapToObj(i -> Beat.of("index", i * 3 % 4)).toList(),
            beat -> Beat.of("value", 0x11 * (beat.get("index") + 1)));
  }

  /** The merge of two streams of 30 beats. */
  public static IpCore mergingCore() {
    Transactions all = new Transactions().interleave("out", "source");
    for (int index = 0; index < 60; index++) {
      all.send("in" + index % 2, Beat.of("x" + index % 2, index))
          .expect("out", Beat.of("y", index).and("source", index % 2));
    }
    return IpCore.of(StreamModules.merging(2, 8)).transactions(all);
  }
}
