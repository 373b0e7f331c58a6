package org.dithergen.datasheet;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.blocks.common.Wording;
import org.dithergen.catalog.Design;
import org.dithergen.catalog.contract.Behaviour;
import org.dithergen.catalog.contract.Field;
import org.dithergen.catalog.contract.Operation;
import org.dithergen.catalog.contract.PortFormat;
import org.dithergen.catalog.contract.PortStream;
import org.dithergen.catalog.contract.Protocol;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;
import org.dithergen.verify.HeldEntropy;

/**
 * The first operations after a reset: each port's codes, what they stand for, and the exact value.
 */
final class WorkedExample {
  private static final int MOST_VALUES = 4;
  private static final int MOST_PULSES = 24;
  private static final int DIGITS = 5;

  private final Design design;
  private final List<List<String>> rows = new ArrayList<>();

  /** Of x0, x1, ... the first few are enough. */
  private final Set<String> leftOut = new HashSet<>();

  private WorkedExample(Design design) {
    this.design = design;
    PortTable.series(design.blueprint().module().ports())
        .forEach(
            series -> series.stream().skip(MOST_VALUES).forEach(port -> leftOut.add(port.name())));
  }

  static String of(Design design) {
    Behaviour.Reference model = HeldEntropy.model(design);
    WorkedExample example = new WorkedExample(design);
    Table table = example.table(model);
    String source =
        HeldEntropy.of(design)
            .map(
                held ->
                    ", with `%s` held at 0x%s"
                        .formatted(
                            held.port().name(),
                            StringUtils.abbreviate(held.value().toString(16), 40)))
            .orElse(design.generators().isEmpty() ? "" : ", with the default `SEED`");
    return "From a reset on"
        + source
        + ":\n\n"
        + table.markdown()
        + (example.leftOut.isEmpty()
            ? ""
            : "\nOnly the first "
                + MOST_VALUES
                + " ports of a series are shown, though all count. `dithergen run` shows every one.\n")
        + (design.protocol().output().fields().stream()
                .anyMatch(field -> field.role() == Field.Role.SCALE)
            ? "\nThe results and their exact values are still to be multiplied by the scale.\n"
            : "");
  }

  private Table table(Behaviour.Reference model) {
    Protocol protocol = design.protocol();
    List<Operation> operations = design.behaviour().example();
    for (int number = 1; number <= operations.size(); number++) {
      Operation operation = operations.get(number - 1);
      for (int stream = 0; stream < protocol.inputs().size(); stream++) {
        add(number, protocol.inputs().get(stream), operation.input(stream), Map.of());
      }
      long[] outputs = model.answer(operation);
      Map<Integer, Double> shortfalls = new HashMap<>();
      model.compare(
          operation, outputs, (place, result, exact) -> shortfalls.put(place, exact - result));
      add(number, protocol.output(), outputs, shortfalls);
    }
    int columns = rows.stream().allMatch(row -> row.get(4).isEmpty()) ? 4 : 5;
    Table table =
        new Table()
            .row(
                List.of("operation", "port", "carries", "which stands for", "exact")
                    .subList(0, columns));
    rows.forEach(row -> table.row(row.subList(0, columns)));
    return table;
  }

  /**
   * Adds a row for each of a stream's ports.
   *
   * @param shortfalls by how many steps a number lies below the exact one, by its place among the
   *     beats' values
   */
  private void add(
      int operation, PortStream stream, long[] beats, Map<Integer, Double> shortfalls) {
    List<Field> numbers =
        stream.fields().stream()
            .filter(field -> field.role() != Field.Role.LAST || endsPasses(stream))
            .toList();
    for (int place = 0; beats.length > 0 && place < numbers.size(); place++) {
      Field field = numbers.get(place);
      if (leftOut.contains(field.port())) {
        continue;
      }
      long[] codes = stream.values(field, beats);
      PortFormat format = field.format();
      long[] values = stream.hasFrames() ? new long[] {Arrays.stream(codes).sum()} : codes;
      int first = stream.fields().indexOf(field);
      IntFunction<String> exact =
          beat ->
              Optional.ofNullable(shortfalls.get(beat * stream.fields().size() + first))
                  .map(steps -> shown(format.beside(format.decode(values[beat]), steps)))
                  .orElse("-");
      rows.add(
          List.of(
              String.valueOf(operation),
              "`" + field.port() + "`",
              stream.hasFrames()
                  ? pulses(codes, values[0])
                  : some(codes.length, beat -> format.text(codes[beat])),
              some(values.length, beat -> shown(format.decode(values[beat]))),
              !shortfalls.containsKey(first) ? "" : some(values.length, exact)));
    }
  }

  /** Whether a stream's mark says something that the numbers of the operations do not. */
  private boolean endsPasses(PortStream stream) {
    return design.protocol().answersEach() && stream.kind() == PortStream.Kind.HANDSHAKE;
  }

  private static String some(int count, IntFunction<String> item) {
    String shown =
        IntStream.range(0, Math.min(count, MOST_VALUES)).mapToObj(item).collect(joining(", "));
    return count > MOST_VALUES ? shown + ", ... (" + count + " beats)" : shown;
  }

  private static String pulses(long[] frame, long ones) {
    String shown =
        Arrays.stream(frame).limit(MOST_PULSES).mapToObj(Long::toString).collect(joining());
    return "`"
        + shown
        + (frame.length > MOST_PULSES ? "..." : "")
        + "`: "
        + Wording.count(ones, "one");
  }

  /** With two places behind the point of a large number, and never as a tie that it is not. */
  private static String shown(double value) {
    double size = Math.abs(value);
    int digits = size >= 1e3 && size < 1e12 ? (int) Math.log10(size) + 3 : DIGITS;
    while (size % 1 != 0.5 && Spelling.real(value, digits).endsWith(".5")) {
      digits++;
    }
    return Spelling.real(value, digits);
  }
}
