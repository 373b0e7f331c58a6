package org.dithergen.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class PairwiseTest {
  @Test
  void everyTwoChoicesMeetInAFewLinesOfTheProduct() {
    String pattern = "{a,b,c} {d,e,f,g} {h,i} {j,k,l}";
    List<String> lines = Pairwise.of(pattern).toList();
    assertThat(lines).isSubsetOf(Designs.expand(pattern).toList()).hasSizeBetween(12, 15);
    for (String line : Designs.expand(pattern).toList()) {
      for (String first : line.split(" ")) {
        for (String second : line.split(" ")) {
          assertThat(lines).anyMatch(kept -> kept.contains(first) && kept.contains(second));
        }
      }
    }
  }

  @Test
  void oneChoiceOrNoneKeepsEveryLine() {
    assertThat(Pairwise.of("a", "b{1,2}")).containsExactly("a", "b1", "b2");
  }

  @Test
  void eachChoiceOccursInAsManyLinesAsTheLongestGroupHas() {
    assertThat(Pairwise.eachOnce("{a,b,c} {d,e}", "f")).containsExactly("a d", "b e", "c d", "f");
  }
}
