package org.dithergen.paper;

import java.util.List;
import org.apache.commons.lang3.StringUtils;
import org.dithergen.text.Spelling;
import org.dithergen.text.Table;

/** The paper's claims, each beside what was measured. */
final class Findings {
  final Table table = new Table().row("the paper's claim", "verdict", "measured");

  private final Table plain = new Table();

  /** What the measurement says of a claim. */
  enum Verdict {
    HOLDS("holds"),
    FAILS("does not hold"),
    OPEN("not resolved"),
    UNTESTED("not tested");

    private final String text;

    Verdict(String text) {
      this.text = text;
    }
  }

  void add(String claim, boolean holds, String measured) {
    add(claim, holds ? Verdict.HOLDS : Verdict.FAILS, measured);
  }

  void add(String claim, Verdict verdict, String measured) {
    table.row(claim, verdict.text, measured);
    plain.row(verdict.text, claim).row("", "  " + measured);
  }

  String text() {
    return plain.toString();
  }

  static String number(double value) {
    return Spelling.number(value, 3);
  }

  static String sizes(List<Integer> sizes) {
    return sizes.isEmpty() ? "no k" : "k = " + StringUtils.join(sizes, ", ");
  }
}
