package org.dithergen.datasheet;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.dithergen.blocks.common.Blueprint;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.Family;
import org.dithergen.catalog.Member;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.hdl.Channel;
import org.dithergen.hdl.Module;
import org.dithergen.sim.StreamVectors;
import org.dithergen.text.Table;
import org.dithergen.verify.DesignUnderTest;
import org.dithergen.verify.DesignVectors;

/** One page of Markdown on a block. It leaves out whatever does not apply to that design. */
public final class Datasheet {
  private final Design design;
  private final Page page;

  private Datasheet(Design design, String purpose, String command) {
    this.design = design;
    this.page = new Page(design.module(), design.reset(), purpose, ":\n\n    " + command);
  }

  /** Given the command that generates the design. */
  public static String of(Design design, String command) {
    return new Datasheet(design, design.module().description(), command).write(Map.of());
  }

  /** A row for each member, and then the page of the one that the defaults pick. */
  public static String of(Family family, String command) {
    Design first = family.first();
    Member usual = family.members().keySet().iterator().next();
    Datasheet sheet =
        new Datasheet(
            first,
            "A family of "
                + first.block().name()
                + ": "
                + first.block().definition().summary()
                + ".",
            command);
    sheet.page.section("Members", MemberTable.of(family));
    sheet.page.section(
        "The default member",
        "The rest of this page, the testbench and the constraints are for "
            + usual
            + ".\n\n"
            + Page.escaped(first.module().description())
            + "\n");
    return sheet.write(usual.parameters());
  }

  private String write(Map<String, Integer> sizes) {
    Trace trace = trace();
    boolean axi = design.portMap().axi().isPresent();
    Map<String, PortFormat> formats =
        design.protocol().streams().stream()
            .flatMap(stream -> stream.fields().stream())
            .filter(field -> field.role() == Field.Role.NUMBER || field.role() == Field.Role.SCALE)
            .collect(Collectors.toMap(Field::port, Field::format));
    page.paragraphs(design.notes());
    page.section(
        "Ports",
        PortTable.of(design.module(), design.reset(), axi ? Map.of() : formats)
            + "\n"
            + rules()
            + (axi ? fields(formats) : ""));
    page.instantiation(sizes);
    page.section("Example", WorkedExample.of(design));
    page.section(
        "Timing",
        figures()
            + TimingDiagram.of(
                "The example above",
                design.output().ready().isPresent(),
                trace,
                formats.entrySet().stream()
                    .collect(
                        Collectors.toMap(
                            field -> design.portMap().place(field.getKey()).bits(),
                            Map.Entry::getValue)),
                "the table above gives the rest"));
    page.paths();
    page.section("Reset", reset(trace));
    page.section("Random bits", RandomBitsSection.of(design));
    page.section(
        "Error", design.bounds().map(bounds -> ErrorSection.of(design, bounds)).orElse(""));
    return page.finish();
  }

  private String fields(Map<String, PortFormat> formats) {
    Module block = design.blueprint().module();
    return PortTable.fields(
        block,
        design.protocol().streams().stream()
            .flatMap(stream -> design.fields(stream).stream())
            .toList(),
        port -> design.portMap().place(port.name()),
        port -> Optional.ofNullable(formats.get(port.name())).map(PortFormat::describe).orElse(""));
  }

  private Trace trace() {
    List<Operation> operations = design.behaviour().example();
    List<StreamVectors> vectors = DesignVectors.of(design, operations, false);
    DesignUnderTest timing = DesignUnderTest.of(design);
    long beats = vectors.stream().mapToLong(stream -> stream.words().size()).sum();
    long expected =
        Math.max(beats, (operations.size() - 1L) * timing.usualInterval()) + timing.usualLatency();
    long mostCycles =
        expected > ExampleRun.affordableCycles(design.module(), design.ownPorts())
            ? ExampleRun.FEWEST_CYCLES
            : 2 * (expected + timing.usualInterval()) + ExampleRun.FEWEST_CYCLES;
    return new ExampleRun(
            vectors, DesignVectors.held(design), true, stream -> stream.words().size())
        .trace(design.module(), design.reset(), mostCycles);
  }

  /** The rules of each kind of stream that the design has. */
  private String rules() {
    Protocol protocol = design.protocol();
    Map<PortStream.Kind, List<PortStream>> kinds =
        protocol.streams().stream()
            .collect(Collectors.groupingBy(PortStream::kind, TreeMap::new, Collectors.toList()));
    StringBuilder text = new StringBuilder();
    kinds.forEach((kind, streams) -> text.append(rule(kind, streams)).append('\n'));
    return text
        + (protocol.answersEach()
            ? "Results come in the order of their inputs, one for each.\n"
            : "");
  }

  private String rule(PortStream.Kind kind, List<PortStream> streams) {
    String valids = Page.valids(streams.stream().map(this::channel));
    return switch (kind) {
      case HANDSHAKE -> page.handshakeRule(valids);
      case FRAMES ->
          "A *frame* is %s, one in each cycle, with %s high throughout. It has no gaps and cannot be made to wait."
              .formatted(Wording.count(streams.get(0).frame(), "pulse"), valids);
      case STROBE ->
          "A result is there only in the one cycle in which %s is high.".formatted(valids);
    };
  }

  private Channel channel(PortStream stream) {
    return design.module().channels().get(design.protocol().streams().indexOf(stream));
  }

  private String figures() {
    Blueprint timing = design.blueprint();
    Table table = new Table().row("with no stalls", "cycles");
    if (design.protocol().inputs().isEmpty()) {
      table.row("interval from one beat to the next", timing.interval());
    } else {
      List<PortStream> inputs = design.protocol().inputs();
      String first =
          inputs.size() == 1
              ? "input"
              : "beat on `" + channel(inputs.get(inputs.size() - 1)).name() + "`";
      table.row(
          "latency, from the cycle that takes an operation's first "
              + first
              + " to its first output"
              + (design.behaviour().usuallySpared().equals(Behaviour.Spared.NONE)
                  ? ""
                  : ", at most"),
          timing.latency());
      table.row("interval from one operation to the next, at most", timing.interval());
    }
    return table.markdown() + "\n";
  }

  private String reset(Trace trace) {
    String dropped =
        design.protocol().inputs().isEmpty()
            ? "The sequence then starts again."
            : design.portMap().axi().isPresent()
                ? "Whatever is under way is dropped."
                : "Whatever is under way is dropped, and so is an input that is offered during the reset.";
    String turn =
        design
            .protocol()
            .turns()
            .map(
                turns -> " All of `" + design.inputs().get(0).name() + "` must then be sent again.")
            .orElse("");
    return "%s\nIt is needed once after power-up. One cycle is enough, at any moment.\n%s\n%s"
        .formatted(
            page.resetRule(),
            dropped + turn,
            page.inReset(design.portMap().axi().isPresent()) + page.afterReset(trace));
  }
}
