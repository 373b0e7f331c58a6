package org.dithergen.software;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.random.SeedHash;

/**
 * Tells the SystemVerilog templates where a design's fields lie on its ports, and how to drive
 * those.
 */
final class BenchFacts {
  /** One in so many cycles, beats or offers. */
  private static final int SEED_EVERY = 1500;

  private static final int MARK_EVERY = 7;
  private static final int DICE_BITS = 32;

  private final Design design;
  private final Module top;

  private BenchFacts(Design design) {
    this.design = design;
    top = design.module();
  }

  static void tell(Template template, Design design) {
    new BenchFacts(design).tell(template);
  }

  private void tell(Template template) {
    String clock = design.clockPort();
    String reset = design.resetPort();
    boolean low = design.reset().isActiveLow();
    List<Channel> inputs = design.inputs();
    template
        .set("clock", clock)
        .set("resetPort", reset)
        .set("resetWhile", low ? ">=" : "<")
        .set("inReset", (low ? "!" : "") + reset)
        .set(
            "edges",
            "posedge "
                + clock
                + (design.reset().isAsynchronous()
                    ? (low ? " or negedge " : " or posedge ") + reset
                    : ""))
        .set("seedOverride", top.parameters().isEmpty() ? "" : " #(.SEED(SEED))")
        .set(
            "patience",
            8L
                * (design.blueprint().latency()
                    + design.blueprint().interval()
                    + SeedHash.CYCLES
                    + design.protocol().turns().map(Protocol.Turns::firstBeats).orElse(0)))
        .set(
            "watchedPorts",
            "  input logic "
                + clock
                + ",\n  input logic "
                + reset
                + ",\n"
                + lines(top.ports().stream().map(port -> "  input " + declaration(port) + ",")))
        .set(
            "declarations",
            "  logic "
                + clock
                + " = 0;\n  logic "
                + reset
                + " = "
                + (low ? 0 : 1)
                + ";\n"
                + lines(
                    top.ports().stream()
                        .map(port -> "  " + declaration(port) + (port.isInput() ? " = 0;" : ";"))))
        .set("inMoves", moves(inputs.get(inputs.size() - 1)))
        .set("outMoves", moves(design.output()))
        .set("rightMoves", moves(inputs.get(0)))
        .set("rightBits", bits(design.protocol().inputs().get(0).fields().get(0)))
        .set("inAssignments", assignments())
        .set(
            "comparisons",
            lines(
                design.protocol().output().fields().stream()
                    .map(
                        field ->
                            "        compare(\"%s\", 64'(%s));"
                                .formatted(field.port(), bits(field)))))
        .set("drivers", drivers());
    design
        .seedStream()
        .ifPresent(
            stream ->
                template
                    .set("seedMoves", moves(stream))
                    .set("seedPort", stream.data().get(0).name()));
  }

  private static String lines(Stream<String> lines) {
    return lines.collect(joining("\n"));
  }

  private static String declaration(Port port) {
    return "logic " + (port.width() == 1 ? "" : "[" + (port.width() - 1) + ":0] ") + port.name();
  }

  private static String moves(Channel stream) {
    return stream.valid().name() + " && " + stream.ready().orElseThrow().name();
  }

  private String bits(Field field) {
    return design.portMap().place(field.port()).bits();
  }

  private String assignments() {
    List<String> words = new ArrayList<>();
    design.protocol().operands().fields().forEach(field -> words.add(bits(field)));
    design
        .entropyPort()
        .ifPresent(
            port -> {
              for (int lsb = 0; lsb < port.width(); lsb += Long.SIZE) {
                words.add(
                    new PortMap.Place(
                            port, lsb, Shape.unsigned(Math.min(Long.SIZE, port.width() - lsb)))
                        .bits());
              }
            });
    return lines(
        IntStream.range(0, words.size())
            .mapToObj(word -> "    in[%s] = 64'(%s);".formatted(word, words.get(word))));
  }

  private String drivers() {
    List<String> lines = new ArrayList<>();
    for (Channel stream : top.channels()) {
      String ready = stream.ready().orElseThrow().name();
      if (!stream.isInput()) {
        lines.add("    " + ready + " <= $urandom_range(3) != 0;");
        continue;
      }
      String valid = stream.valid().name();
      boolean isSeed = design.seedStream().equals(Optional.of(stream));
      lines.add("    if (!%s || %s) begin".formatted(valid, ready));
      lines.add(
          "      %s <= cycle >= 2 && %s;"
              .formatted(
                  valid,
                  isSeed ? "$urandom_range(" + SEED_EVERY + ") == 0" : "$urandom_range(3) != 0"));
      stream.data().forEach(port -> lines.add("      " + random(port)));
      lines.add("    end");
    }
    design.entropyPort().ifPresent(port -> lines.add("    " + random(port)));
    return String.join("\n", lines);
  }

  private String random(Port port) {
    boolean isMark =
        design.protocol().operands().fields().stream()
            .anyMatch(
                field ->
                    field.role().isMark()
                        && design.portMap().place(field.port()).port().equals(port));
    int words = (port.width() + DICE_BITS - 1) / DICE_BITS;
    return port.name()
        + " <= "
        + (isMark && port.width() == 1
            ? "$urandom_range(" + MARK_EVERY + ") == 0;"
            : port.width()
                + "'({"
                + String.join(", ", Collections.nCopies(words, "$urandom"))
                + "});");
  }
}
