package org.dithergen.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.dithergen.hdl.Port;
import org.dithergen.hdl.Shape;
import org.dithergen.spec.Generator;
import org.junit.jupiter.api.Test;

/** The records whose equals is written out still heed every component. */
class EqualityTest {
  private static List<Object> eachDifferent() {
    return List.of(
        Shape.unsigned(3),
        Shape.unsigned(4),
        Shape.signed(3),
        new Port("a", Port.Direction.INPUT, Shape.unsigned(1)),
        new Port("b", Port.Direction.INPUT, Shape.unsigned(1)),
        new Port("a", Port.Direction.OUTPUT, Shape.unsigned(1)),
        new Port("a", Port.Direction.INPUT, Shape.signed(1)),
        new Generator.Start(17, List.of(3), 1, 0),
        new Generator.Start(31, List.of(3), 1, 0),
        new Generator.Start(17, List.of(5), 1, 0),
        new Generator.Start(17, List.of(3), 2, 0),
        new Generator.Start(17, List.of(3), 1, 1));
  }

  @Test
  void valuesAreEqualJustWhereAllComponentsAre() {
    List<Object> values = eachDifferent();
    for (int index = 0; index < values.size(); index++) {
      Object twin = eachDifferent().get(index);
      assertThat(values.stream().filter(twin::equals)).hasSize(1);
      assertThat(twin).isEqualTo(values.get(index)).hasSameHashCodeAs(values.get(index));
    }
  }
}
