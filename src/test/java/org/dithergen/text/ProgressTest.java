package org.dithergen.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class ProgressTest {
  @Test
  void progressIsABarOnlyOnATerminal() {
    for (boolean terminal : List.of(true, false)) {
      StringWriter shown = new StringWriter();
      assertThat(
              new Progress(new PrintWriter(shown), terminal)
                  .map("work", List.of(1, 2, 3), 2, x -> 2 * x))
          .containsExactly(2, 4, 6);
      assertThat(shown.toString().contains("\rwork [####")).isEqualTo(terminal);
    }
  }

  @Test
  void workThatEndsBeforeItIsShownLeavesNoBar() {
    StringWriter shown = new StringWriter();
    Progress progress = new Progress(new PrintWriter(shown), true);
    progress.start("work", 5);
    progress.advance(5);
    progress.finish();
    assertThat(shown).hasToString("");
  }
}
