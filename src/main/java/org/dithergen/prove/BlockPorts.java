package org.dithergen.prove;

import static java.util.Objects.requireNonNull;
import static org.dithergen.hdl.Signal.concat;
import static org.dithergen.hdl.Signal.mux;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dithergen.blocks.common.ModuloCounter;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.PortMap;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Ghost;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Instance;
import org.dithergen.hdl.ModuleBuilder;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Register;
import org.dithergen.hdl.Signal;
import org.dithergen.prove.ProofBench.Offer;

/** Drives a block's streams in a proof's bench, and reads their fields. */
final class BlockPorts {
  final List<Offer> offers;
  final ProofBench.Sink sink;
  final Optional<Offer> seed;
  final Optional<Ghost.TurnState> turns;

  /** High while a seed has been on offer for a cycle or more, so that no operation need start. */
  final Signal seedWaits;

  /** What the bench drives: each field's value, and each data port's. */
  final Map<String, Signal> operands = new LinkedHashMap<>();

  final Map<String, Signal> driven = new HashMap<>();

  private final ProofBench bench;
  private final ModuleBuilder m;
  private final Design design;
  private final Instance dut;

  BlockPorts(ProofBench bench, Design design) {
    this.bench = bench;
    this.design = design;
    m = bench.m;
    dut = bench.dut;
    design.entropyPort().ifPresent(port -> dut.connect(port.name(), bench.free(port)));
    seed = design.seedStream().map(stream -> bench.source(stream, (port, any, last) -> any));
    seedWaits = seed.map(Offer::waits).orElse(m.constant(1, 0));
    offers =
        IntStream.range(0, design.protocol().inputs().size())
            .mapToObj(i -> source(design.inputs().get(i), design.protocol().inputs().get(i)))
            .toList();
    sink = bench.sink(design.output());
    turns = design.protocol().turns().map(this::follow);
  }

  Signal output(PortStream stream, Field.Role role) {
    return output(stream.field(role));
  }

  private Signal output(Field field) {
    PortMap.Place place = design.portMap().place(field.port());
    return read(dut.output(place.port().name()), place);
  }

  static Signal read(Signal port, PortMap.Place place) {
    Signal bits = port.slice(place.lsb(), place.shape().width());
    return place.shape().isSigned() ? bits.asSigned() : bits.asUnsigned();
  }

  /** The stream whose beats lead to results. */
  Offer main() {
    return offers.get(offers.size() - 1);
  }

  /** The operands of the main stream, without its marks. */
  List<Signal> offered() {
    return design.protocol().operands().fields().stream()
        .filter(field -> !field.role().isMark())
        .map(field -> requireNonNull(operands.get(field.port())))
        .toList();
  }

  List<Signal> numbers() {
    return design.protocol().output().fields().stream()
        .filter(field -> field.role() == Field.Role.NUMBER)
        .map(this::output)
        .toList();
  }

  /** Drives a stream with codes that its formats have. */
  private Offer source(Channel in, PortStream stream) {
    Offer offer =
        bench.source(
            in,
            in.ready().isPresent() ? m.constant(1, 1) : seedWaits.not(),
            (port, any, lastOfFrame) -> {
              Signal legal = any;
              for (Field field : fieldsOn(port, stream)) {
                PortMap.Place place = design.portMap().place(field.port());
                Signal bits = read(any, place);
                legal =
                    replace(
                        legal,
                        place.lsb(),
                        switch (field.role()) {
                          case NUMBER, SCALE, FLAG -> clamped(bits, field.format());
                          case PULSE, FIRST -> bits;
                          case LAST -> stream.hasFrames() ? lastOfFrame : bits;
                        });
              }
              return legal;
            });
    offer
        .data()
        .forEach(
            (port, value) -> {
              driven.put(port.name(), value);
              fieldsOn(port, stream)
                  .forEach(
                      field ->
                          operands.put(
                              field.port(), read(value, design.portMap().place(field.port()))));
            });
    return offer;
  }

  private Signal clamped(Signal code, PortFormat format) {
    Signal largest = m.constant(code.shape(), new BigInteger(format.decimal(format.largestCode())));
    return mux(code.gt(largest), largest, code);
  }

  private List<Field> fieldsOn(Port port, PortStream stream) {
    return stream.fields().stream()
        .filter(field -> design.portMap().place(field.port()).port().equals(port))
        .toList();
  }

  private static Signal replace(Signal word, int lsb, Signal bits) {
    return bits.width() == word.width()
        ? (word.shape().isSigned() ? bits : bits.asUnsigned())
        : concat(word.high(word.width() - lsb - bits.width()), bits, word.low(lsb));
  }

  /** Whether it is an input's turn. */
  Signal isDue(int input) {
    return turns
        .map(own -> input == 0 ? own.firstDue() : own.firstDue().not())
        .orElse(m.constant(1, 1));
  }

  private Ghost.TurnState follow(Protocol.Turns rule) {
    Register firstDue = m.register("first_due", 1).resetTo(1);
    Signal first = offers.get(0).taken().and(firstDue);
    Signal second = offers.get(1).taken().and(firstDue.not());
    ModuloCounter firstBeat = ModuloCounter.count(m, "first_beat", rule.firstBeats(), first);
    ModuloCounter rowBeat = ModuloCounter.count(m, "row_beat", rule.rowBeats(), second);
    Signal rowEnds = second.and(rowBeat.last());
    Signal lastRow = requireNonNull(operands.get(rule.mark()));
    firstDue.next(mux(firstDue, first.and(firstBeat.last()).not(), rowEnds.and(lastRow)));
    return new Ghost.TurnState(
        firstDue, beats(0, first, firstBeat), beats(1, second, rowBeat), rowEnds);
  }

  private Ghost.Beats beats(int input, Signal taken, ModuloCounter place) {
    return new Ghost.Beats(
        taken,
        place.value(),
        design.protocol().inputs().get(input).fields().stream()
            .map(field -> requireNonNull(operands.get(field.port())))
            .toList());
  }
}
